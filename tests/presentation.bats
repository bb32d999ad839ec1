#!/usr/bin/env bats
# How lines look: headings, long lines cut short, links, and what a project adds on a terminal.

load helpers

@test "a heading comes once above a file's lines, with an empty line between files" {
    printf '%s\n' k z z k >a
    echo z >b
    echo 'k k' >c
    run --keep-empty-lines every_mode kmpgrep --heading -n k a b c
    [[ $output == $'a\n1:k\n4:k\n\nc\n1:k k\n' ]]
    run every_mode kmpgrep --heading -nA1 k a b c
    expect 0 a 1:k 2-z -- 4:k '' c '1:k k'
    run every_mode kmpgrep --heading -ob k b c a
    expect 0 c 0:k 2:k '' a 0:k 6:k
    run kmpgrep --heading k c
    expect 0 'k k'
    run kmpgrep --heading --no-heading k b c
    expect 0 'c:k k'
}

@test "offsets and hex matches go under headings too" {
    echo 'k k' | tee a >c
    echo z >b
    run every_mode kmpgrep --heading --offsets k a b c
    expect 0 a 0 2 '' c 0 2
    run every_mode kmpgrep --heading --hex 6b a b c
    expect 0 a 0:6b 2:6b '' c 0:6b 2:6b
}

@test "counts, lists and --vimgrep have no headings" {
    echo k | tee a >b
    run kmpgrep --heading -c k a b
    expect 0 a:1 b:1
    run kmpgrep --heading -l k a b
    expect 0 a b
    run kmpgrep --heading --vimgrep k a b
    expect 0 a:1:1:k b:1:1:k
}

@test "a binary file gets its notice and no heading" {
    printf 'k\0\n' >a
    echo k >b
    local flag
    for flag in -n -no; do
        run --separate-stderr every_mode kmpgrep --heading $flag k a b
        expect 0 b 1:k
    done
}

@test "a heading quotes control characters, except under -Z" {
    local name=$'a\nb\e[2J\302\233é'
    echo k >"$name"
    run kmpgrep --heading -H k "$name"
    expect 0 'a\nb\033[2J\302\233é' k
    kmpgrep --heading -HZ k "$name" | cmp - <(printf '%s\0k\n' "$name")
}

@test "-M cuts round the first match, and uses the room that one side leaves" {
    run search -M7 K <<<$'abcdefKghijKl\naKbcdefgh\nabcdefghK\nabcKdef\nabcKdefg'
    expect 0 …defKghi… aKbcdef… …cdefghK abcKdef abcKdef…
    run search -M3 KEYS <<<abKEYScd
    expect 0 …KEY…
    run search -M3 -M0 K <<<abcdefKghijkl
    expect 0 abcdefKghijkl
}

@test "-M counts characters, and not a CR at the end" {
    run search -M3 K <<<$'éK語\r\n😀éK語é\r\nab\377K\377cd'
    expect 0 $'éK語\r' $'…éK語…\r' $'…\377K\377…'
}

@test "-M cuts a line without a match from its start, and --vimgrep round each match" {
    run search -M3 -nA1 K <<<$'abcKdef\nghijk'
    expect 0 1:…cKd… 2-ghi…
    run search -M3 -v K <<<ghijk
    expect 0 ghi…
    run search -M3 --vimgrep -h K <<<abKcdeKfg
    expect 0 1:3:…bKc… 1:7:…eKf…
}

@test "-M leaves columns, offsets and JSON those of the whole line" {
    run search -M3 --column -b K <<<$'z\nabcKdef'
    expect 0 2:4:2:…cKd…
    run kmpgrep -M3 --json K <<<abcKdef
    [[ $output == *'"abcKdef\n"'* ]]
}

@test "-M colours the matches that it shows, even in part" {
    GREP_COLORS=ne:mt=1:se=2 run search -M8 --color=always KK <<<abcdKKefKKgKK
    expect 0 $'\e[2m…\e[mbcd\e[1mKK\e[mef\e[1mK\e[m\e[2m…\e[m'
}

@test "-M agrees with slicing in Python, on lines longer than any buffer" {
    require python3
    python3 - <<'END'
import os, random
random.seed(int(os.environ.get("TEST_SEED", "1")))
def text():
    return "".join(random.choices("aé語😀", k=random.choice([0, 9, 2500, 2600, 90000])))
lines = [text() + "K" + text() for _ in range(30)]
with open("f", "w", encoding="utf-8") as f, open("wanted", "w", encoding="utf-8") as wanted:
    for line in lines:
        start = max(0, min(line.index("K") - 2500, len(line) - 5001))
        print(line, file=f)
        print("…" * (start > 0) + line[start:start + 5001] + "…" * (start + 5001 < len(line)), file=wanted)
END
    kmpgrep -M5001 --no-mmap K f | cmp - wanted
    kmpgrep -M5001 -j2 --block-size=4K K f | cmp - wanted
    kmpgrep -M5001 K < <(cat f) | cmp - wanted
}

@test "-M does not hold a file's long line" {
    require_plain_build
    { head -c 60M /dev/zero | tr '\0' a && echo Kbb; } >f
    run bash -c 'ulimit -v 40000; kmpgrep -j1 --no-mmap --max-line-size=1M -M3 K f'
    expect 0 …aKb…
}

# links ARGUMENT...: the output, with each link as <address|text>.
links() {
    GREP_COLORS=mt=:fn=:ln=:bn=:se= kmpgrep --color=always "$@" |
        sed -E $'s/\e]8;;([^\e]+)\e\\\\([^\e]*)\e]8;;\e\\\\/<\\1|\\2>/g'
}

# The working directory, as Python writes it in an address.
here() {
    python3 -c 'import os, urllib.parse; print(urllib.parse.quote(os.getcwd()))'
}

@test "names and line numbers link to the file, by an absolute and encoded path" {
    require python3
    printf 'z\nak\n' >'é #%.c'
    local path
    path=$(here)/%C3%A9%20%23%25.c
    run links --hyperlink -H k './é #%.c'
    expect 0 "<file://$(uname -n)$path|./é #%.c>:ak"
    run links --hyperlink=vscode -Hn k 'é #%.c'
    expect 0 "<vscode://file$path:2:2|é #%.c>:<vscode://file$path:2:2|2>:ak"
    run links --hyperlink='x:{line},{column}{path}' --heading -HnB1 k 'é #%.c'
    expect 0 "<x:1,1$path|é #%.c>" "<x:1,1$path|1>-z" "<x:2,2$path|2>:ak"
    run links --hyperlink='x:{path}' -l k "$(pwd -P)/é #%.c"
    expect 0 "<x:$path|$(pwd -P)/é #%.c>"
}

@test "a link has its line although no line numbers are printed" {
    require python3
    printf 'z\nz\nk\n' >f
    run every_mode links --hyperlink='x:{path}:{line}' -H k f
    expect 0 "<x:$(here)/f:3|f>:k"
    run every_mode links --hyperlink='x:{path}:{line}' -Ho k f
    expect 0 "<x:$(here)/f:3|f>:k"
}

@test "a link to a match has its column although no columns are printed" {
    require python3
    printf 'aaaa\nbbbb\nx k\n' >f
    for flag in -o --window=1; do
        run every_mode links --hyperlink='x:{line}:{column}:{path}' -H $flag k f
        [[ $status == 0 && $output == '<x:3:3:'* ]]
    done
}

@test "there is no link without colour, or to standard input" {
    echo k >f
    run kmpgrep --hyperlink -Hn k f
    expect 0 f:1:k
    run links --hyperlink -Hn --label=f k <f
    expect 0 f:1:k
    run kmpgrep --hyperlink='x:{path}{row}' k f
    expect_error "not 'x:{path}{row}'"
}

@test "on a terminal, and only there, a project has headings, numbers and 300 columns" {
    require python3
    local long
    long=k$(printf '%0300d' 0)
    mkdir d
    echo "$long" >d/a
    echo k >d/b
    echo z >d/c
    run on-terminal kmpgrep --project --color=never k d
    expect 0 d/a "1:${long:0:300}…" '' d/b 1:k
    run on-terminal kmpgrep --project --color=never --no-heading -N -M0 k d
    expect 0 "d/a:$long" d/b:k
    run on-terminal kmpgrep --project --color=never -c k d
    expect 0 d/a:1 d/b:1
    run kmpgrep --project -c k d
    expect 0 d/a:1 d/b:1 d/c:0
    run kmpgrep --project k d
    expect 0 "d/a:$long" d/b:k
}

@test "an interrupt leaves no link open on the terminal" {
    require python3
    require_plain_build
    seq 300000 >f
    run on-terminal --interrupt-at=1000 "$KMPGREP" --color=always --hyperlink -Hn '' f
    [[ $status == 130 && $output == *$'\e]8;;\e\\\e[m' ]]
}

@test "control characters in a member's name are quoted, except under -Z and --json" {
    built_with ARCHIVE || skip "built without libarchive"
    local name=$'a\nb\e[2J'
    echo k >"$name"
    tar cf t.tar "$name"
    run kmpgrep --archives k t.tar
    expect 0 't.tar{a\nb\033[2J}:k'
    run kmpgrep --archives -l k t.tar
    expect 0 't.tar{a\nb\033[2J}'
    kmpgrep --archives -lZ k t.tar | cmp - <(printf 't.tar{%s}\0' "$name")
    run kmpgrep --archives --json k t.tar
    [[ ${lines[0]} == *'"t.tar{a\nb\u001b[2J}"'* ]]
}

@test "under --strip-ansi a line's offset is before its escape sequences, and a match's after" {
    printf 'z\n\033[1mk\n' >f
    run kmpgrep --strip-ansi -b k f
    expect 0 2:k
    run kmpgrep --strip-ansi -ob k f
    expect 0 6:k
    run kmpgrep --strip-ansi --json k f
    [[ $output == *'"absolute_offset":2,'* ]]
}
