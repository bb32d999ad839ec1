#!/usr/bin/env bats
# Corners that users of other greps have run into. With -F, kmpgrep answers as GNU grep does.

load helpers

@test "-o takes the leftmost match, then the longest" {
    same_as_grep 'echo error42 | kmpgrep -Fo -e err -e error42'
    same_as_grep 'echo abcde | kmpgrep -Fob -e bc -e abcd -e de'
    same_as_grep 'echo aaaaa | kmpgrep -Fob aa'
}

@test "-w looks beside the match, whatever the pattern's own edges are" {
    same_as_grep 'printf "x = -7;\nx-7\n-77\n" | kmpgrep -Fw -e -7'
    same_as_grep 'echo a b c | kmpgrep -Fw " b "'
    same_as_grep 'echo éa | kmpgrep -Fcw a; echo éa | LC_ALL=C kmpgrep -Fcw a'
}

@test "no pattern selects nothing, and the empty pattern everything" {
    same_as_grep 'echo one >f; for flags in -F -Fv -Fc; do kmpgrep $flags -f /dev/null f; echo $?; done'
    same_as_grep 'printf "zzz\n\n" >p; echo one | kmpgrep -Ff p'
    same_as_grep 'echo one | kmpgrep -Fo ""'
}

@test "the empty pattern with -x, -w and -v" {
    same_as_grep 'printf "a\n\nb\n" | kmpgrep -Fxvn ""'
    same_as_grep 'printf "a\n\na  b\n" | kmpgrep -Fwn ""'
    same_as_grep 'echo a >f; kmpgrep -Fvc "" f'
}

@test "-m0 opens no file, except for -L" {
    same_as_grep 'kmpgrep -Fc -m0 a missing'
    same_as_grep 'echo a >f; kmpgrep -FL -m0 a f'
}

@test "invalid UTF-8 withholds only the line that has it" {
    same_as_grep 'printf "k1\nk\377\nk3\n" >f; kmpgrep -F k f; kmpgrep -FI k f; LC_ALL=C kmpgrep -F k f'
    same_as_grep 'printf "k1\nz\377\nk3\n" | kmpgrep -F k'
    same_as_grep 'printf "k\377\n" | kmpgrep -Fo k'
}

@test "a carriage return is an ordinary byte" {
    same_as_grep 'printf "ann\r\nbob\r\n" >p; printf "ann\nbob\n" | kmpgrep -Ff p'
    same_as_grep 'printf "ann\r\n" >f; kmpgrep -Fx ann f; kmpgrep -Fw ann f'
}

@test "byte-order marks are ordinary bytes" {
    same_as_grep 'printf "\357\273\277id\nid\n" | kmpgrep -Fxn id'
    same_as_grep 'printf "\357\273\277id\n" >p; echo id | kmpgrep -Ff p'
    same_as_grep 'printf "\377\376o\0k\0\n\0" | kmpgrep -F ok'
    same_as_grep 'printf "\377\376 raw ok\n" | kmpgrep -Fabo ok'
}

@test "-i follows the locale, to partners of another length" {
    same_as_grep 'echo ÉCHEC Сбой | kmpgrep -Fio -e échec -e сбой'
    same_as_grep 'echo ÉCHEC | LC_ALL=C kmpgrep -Fi échec'
    same_as_grep 'echo ⱥⱥ! | kmpgrep -Fiob Ⱥ'
}

@test "a FIFO is read when named, and skipped under -r" {
    same_as_grep 'mkdir d; mkfifo d/p; echo k >d/a; timeout 20 kmpgrep -Fr k d'
    same_as_grep 'kmpgrep -Fh k <(echo k)'
}

@test "-z makes NUL end a line" {
    same_as_grep 'printf "a\nk\0b\0k" | kmpgrep -Fzn k'
    same_as_grep 'printf "a\0b\0" | kmpgrep -Fz "$(printf "a\nb")"'
}

@test "unlike grep, -ow judges a match by the text before it" {
    run search -Fwob -e a -e -b <<<a-b
    expect 0 0:a
}

@test "unlike grep, -xwo prints no empty line" {
    search -Fxwo ab <<<$'ab\nab' >got
    printf 'ab\nab\n' | cmp - got
}

@test "without -F, a line with invalid UTF-8 is printed" {
    run search -n k <<<$'k1\nk\377\nk3'
    expect 0 1:k1 $'2:k\377' 3:k3
}

@test "without a locale, -i follows UTF-8 but -Fi follows C" {
    run env -u LC_ALL -u LC_CTYPE -u LANG kmpgrep -i échec <<<ÉCHEC
    expect 0 ÉCHEC
    run env -u LC_ALL -u LC_CTYPE -u LANG kmpgrep -Fi échec <<<ÉCHEC
    expect 1
}

@test "under -m1 a binary file on standard input is left after its first match" {
    same_as_grep 'printf "k\0rest\n" >f; { kmpgrep -Fo -m1 k; cat; } <f'
}

@test "a withheld line leaves no separator before the next group" {
    same_as_grep 'printf "\303k\nk\n" | kmpgrep -F -C1 k'
}

@test "a withheld last line with no terminator brings out no earlier lines" {
    same_as_grep 'printf "a\nb\n\377k" >f; kmpgrep -Fn -A2 k f; kmpgrep -Fn -C1 k f'
}

@test "with no patterns, -v does not swap the colours of lines" {
    same_as_grep 'echo a | GREP_COLORS=sl=1:cx=2:rv kmpgrep -Fv --color=always -f /dev/null'
}

@test "a piece of a character is no word, and has no case" {
    same_as_grep 'echo é | kmpgrep -Fwc "$(printf "\251")"; echo é | kmpgrep -Fic "$(printf "\251")"'
}
