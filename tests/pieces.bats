#!/usr/bin/env bats
# One file shared among threads, or cut by --range, gives what one pass over it does.

load helpers

@test "a file large enough to be shared by default gives GNU grep's output" {
    require_gnu_grep
    seq 1500000 >f
    for flags in -n -ob '-n -C2' -vc '-n -m7000' '-wn -e 1499999' -l; do
        # shellcheck disable=SC2086 # a list of flags
        cmp <(kmpgrep -F -j3 $flags -e 777 f) <(grep -F $flags -e 777 f)
    done
}

@test "lines keep their numbers where a file turns from few matches to many, and back" {
    require_gnu_grep
    { seq 1000000 && yes 777 | head -n 90000 && seq 500000; } >f
    for flags in -n -no -nT '-n -C2' '-n -m50000' '-nv -e 1 -e 2 -e 3 -e 4'; do
        for access in --mmap --no-mmap; do
            # shellcheck disable=SC2086 # a list of flags
            cmp <(kmpgrep -F -j2 $access $flags -e 777 f) <(grep -F $flags -e 777 f)
        done
    done
}

@test "line numbers in JSON and in links are the file's, and so is the count of printed bytes" {
    seq 1500000 >f
    grep 7777 f >want # each line is its own number
    kmpgrep -j2 --json 7777 f >json
    sed -n 's/.*"line_number":\([0-9]*\),.*/\1/p' json | cmp - want
    [[ $(tail -n 1 json) == *"\"bytes_printed\":$(head -n -2 json | wc -c),"* ]]

    kmpgrep -j2 -nH --heading --color=always --hyperlink='x:{path}#{line}#' 7777 f |
        cut -d '#' -f 2 | cmp - <(echo 1 && cat want)
}

@test "threads share a pipe that is searched for a large set" {
    require_gnu_grep
    seq 100000 977 900000 >patterns
    { seq 300000 && seq -s , 100000 200000 && seq 300000 400000; } >f
    for flags in -n -ob -c -vc; do
        # shellcheck disable=SC2002 # a pipe is the point
        cmp <(cat f | kmpgrep -F --debug -j2 $flags -f patterns 2>debug) <(grep -F $flags -f patterns f)
        grep -q 'debug: [1-9][0-9]* blocks on 2 threads' debug
    done
}

@test "--and and --not give a pipeline's lines, whichever term is the rarest where" {
    awk 'BEGIN {
        srand(1)
        for (long = "-"; length(long) < 30000;) long = long long
        for (n = 0; n < 40000; n++) {
            line = n % 997 ? sprintf("%60s", n) : long
            for (i = 1; i <= 3; i++)
                if (rand() < (int(n / 10000) == i ? 0.003 : 0.5))
                    line = rand() < 0.5 ? "term" i line : line "term" i
            print line
        }
    }' >f
    TINY_BLOCK=30000
    grep -n term1 f | grep term2 | grep -v term3 >want
    every_mode kmpgrep -n term1 --and=term2 --not=term3 f | cmp - want
    every_mode kmpgrep -in TERM2 --and=TERM1 --not=TERM3 f | cmp - want
    run kmpgrep -v --count-lines term1 --and=term2 --not=term3 f
    expect 0 $((40000 - $(wc -l <want)))
}

@test "threads share one long line" {
    seq -s , 1000000 >f
    run --separate-stderr kmpgrep -j2 --block-size=256K --stats -c 99 f
    expect 0 "$(grep -o 99 f | wc -l)"
    [[ $stderr == *'2 threads'* ]]
}

@test "a line that spans pieces is counted once, wherever its matches are" {
    same_as_grep 'printf "%s\n" k0000000000k 0000000000 00000kk00000 "" "0000 k 0000" k >f
        printf 0000000000k >>f
        for flags in -c -vc -wc -xc -vxc -cm2 -vcm1 -l -vL; do kmpgrep -F $flags -e k -e 0kk0 f; done'
}

@test "lines after one that spans pieces keep their numbers" {
    { seq 20 && seq -s , 100000 && seq 20; } >f
    run --separate-stderr kmpgrep -j2 --block-size=1K --stats -nx 17 f
    expect 0 17:17 38:17
    [[ $stderr == *$'\n'"$(wc -c <f) bytes"* ]]
}

@test "a small input starts no thread" {
    seq 1000 | tee f >g
    run --separate-stderr kmpgrep -j4 --stats -c 1000 f g
    [[ $stderr == *'1 thread'$'\n'* ]]
}

@test "matches that depend on all before them are chosen as one thread would" {
    TINY_BLOCK=100
    same_as_grep 'printf "b%02000d\n" 0 >f; kmpgrep -Fob 000 f; kmpgrep -Fob -e b0 -e 0000000 f'
}

@test "a match from before a range hides those that it covers, in every piece" {
    printf 'ba%040db' 0 | tr 0 a >f
    run every_mode kmpgrep --hex --range=5: -e 61 -e "62$(printf '61%.0s' {1..40})" f
    expect 0 41:61
}

@test "ranges with context add up to the whole" {
    seq 60 >f
    for cut in 1 10 14 15 17 40 41 100; do
        run every_mode sh -c "kmpgrep -n -C2 --range=:$cut 7 f; kmpgrep -n -C2 --range=$cut: 7 f"
        [[ $output == "$(grep -n -C2 7 f)" ]]
    done
}

@test "a range of decoded text is in the file's own bytes" {
    { printf '\377\376' && printf 'k1\nk2\nk3\n' | iconv -t UTF-16LE; } >f
    run every_mode kmpgrep -nb --range=3:14 k f
    expect 0 2:8:k2
}

@test "ranges with context add up in an encoding that grows when decoded" {
    printf '\351\351\351\351\351\351\351\351\nk1\nz\nk2\n' >f
    run every_mode kmpgrep --encoding=ISO-8859-1 -C0 --range=12: k f
    expect 0 -- k2
}

@test "a large file with wide context and uneven lines" {
    { seq 400000 && seq -f '%0300g' 20000 && seq 400000; } >f
    for flags in -C3 -A700 -B700 -C5000; do
        grep -n "$flags" 1999 f >want
        kmpgrep -n "$flags" 1999 f | cmp - want
    done
}

@test "mappings move on through a large file, and from file to file" {
    seq 5000000 >f
    seq 2 5000001 >g
    for flags in -n -c; do
        grep "$flags" 99999 f g >want
        for mode in -j1 -j2 '-j1 --mmap' '-j2 --mmap'; do
            # shellcheck disable=SC2086 # a list of flags
            kmpgrep -F $mode "$flags" 99999 f g | cmp - want
        done
    done
}

@test "a large file whose matches come in bursts" {
    { seq 900000 && seq -f 'needle %g' 200000 && seq 900000 && seq -f '%g needle' 200000; } >f
    for flags in -b -ob -C2 -m250000 -v; do
        grep "$flags" needle f >want
        kmpgrep "$flags" needle f | cmp - want
        kmpgrep --mmap "$flags" needle f | cmp - want
    done
}

@test "overlapping occurrences that span lines are chosen alike in chunks and from the end" {
    awk 'BEGIN { srand(1); for (n = 0; n < 300; n++) print n % 100 < 70 && rand() < 0.3 ? "x" : "a" }' >f
    pattern=$'a\na\na'
    perl -0777 -ne 'print $-[0], "\n" while /a\na\na/g' f >want
    for size in 1 5 16 40 150; do
        kmpgrep -j3 --block-size=$size --multiline -ob --not=y "$pattern" f | sed -n 's/:.*//p' | cmp - want
    done
    kmpgrep -j1 --multiline --vimgrep "$pattern" f >all
    for last in 1 2 3 4 20; do
        kmpgrep --multiline --vimgrep --last=$last "$pattern" f | cmp - <(tail -n $last all)
    done
}

@test "--strip-ansi finds a pattern wherever sequences break it, in every part of a file" {
    awk 'BEGIN {
        srand(1)
        split("\033[0m \033[1;31m \017 \033(B \033]0;ERROR\007", codes, " ")
        for (n = 0; n < 6000; n++) {
            text = sprintf("%" int(rand() * 80) "s", n) (rand() < 0.1 ? "ERROR 19" : rand() < 0.1 ? "ERR" : "x")
            print text >"plain"
            for (k = int(rand() * 3); k > 0; k--) {
                at = length(text) - int(rand() * 9)
                if (text !~ /\033/ || at == length(text))
                    text = substr(text, 1, at) codes[1 + int(rand() * 5)] substr(text, at + 1)
            }
            print text
        }
    }' >f
    TINY_BLOCK=1000
    for pattern in 'ERROR 19' RO 9; do
        every_mode kmpgrep --strip-ansi -n "$pattern" f | cmp - <(grep -n "$pattern" plain)
    done
    for flags in '-i -e eRRor' '-e ERR -e 99x' '-c -e ERROR -e 7'; do
        # shellcheck disable=SC2086 # a list of flags
        every_mode kmpgrep --strip-ansi -F $flags f | cmp - <(grep $flags plain)
    done
    grep -n 'ERROR 19' plain | cut -d : -f 1 >numbers
    every_mode kmpgrep --strip-ansi -b 'ERROR 19' f | cut -d : -f 1 |
        cmp - <(grep -anb '' f | awk -F : 'NR == FNR { want[$1]; next } $1 in want { print $2 }' numbers -)
}

@test "under --strip-ansi a match that spans lines is found once, wherever a file is cut" {
    for _ in {1..40}; do printf 'a \e[1mneedle\e[m\n  b\n'; done >f
    for size in 7 13 22 50; do
        run kmpgrep -j2 --block-size=$size -c --strip-ansi --multiline $'needle\n  ' f
        expect 0 40
    done
}

@test "--strip-ansi -i finds letters whose partners are beyond ASCII" {
    { seq 2000 && printf '\u017Ftri\e[0m\u212Ae\n\u0418\e[0m\u0414\n' && seq 2000; } >f
    TINY_BLOCK=1000
    run every_mode kmpgrep --strip-ansi -in -e stri -e $'\u0438\u0434' f
    expect 0 $'2001:\u017Ftri\u212Ae' $'2002:\u0418\u0414'
    run every_mode kmpgrep --strip-ansi -in stri f
    expect 0 $'2001:\u017Ftri\u212Ae'
}

@test "a line that overlapping occurrences run into shows the same as the first of --last" {
    printf 'a\nb\nb\n' >f
    kmpgrep --multiline --overlap --vimgrep -e $'a\nb' -e $'\nb' f | grep -v '^f:1:' >want
    kmpgrep --multiline --overlap --vimgrep -e $'a\nb' -e $'\nb' --last=2 f | cmp - want
}

@test "under --strip-ansi a NUL past the head hides only its own line" {
    yes 'a line that cannot match' | head -n 6000 >f
    printf 'k one\nk \0 two\nk three\n' >>f
    yes 'nor can this' | head -n 100 >>f
    kmpgrep --strip-ansi -n k f >out 2>err
    printf '6001:k one\n6003:k three\n' | cmp - out
    grep -q 'binary file matches' err
}

@test "--last that drops no line keeps the context that reaches into a --range" {
    printf '%s\n' k0 a b c k1 d k2 e >f
    [[ $(every_mode kmpgrep -A2 --range=3: --last=2 k f | xargs) == 'a b -- k1 d k2 e' ]]
    [[ $(every_mode kmpgrep -A2 --range=3: --last=1 k f | xargs) == 'k2 e' ]]
}

@test "--stats counts the same stripped bytes however a file is split" {
    seq -f $'\033]0;a title\a%g\033[0m' 200 >f
    for tuning in -j1 '-j2 --block-size=7' '-j2 --block-size=100'; do
        # shellcheck disable=SC2086 # a list of flags
        kmpgrep --strip-ansi --stats $tuning -c 7 f 2>&1 | grep -x "$(seq 200 | wc -c) bytes"
    done
}
