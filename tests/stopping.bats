#!/usr/bin/env bats
# When a search stops reading, and where it leaves standard input.

load helpers

# Gives one matching line, then neither more nor an end.
stalled() {
    mkfifo stalled
    exec 7<>stalled
    echo k >&7
    run timeout 20 kmpgrep "$@" <stalled
    exec 7>&-
    rm stalled
}

@test "-q, -l, -L and -m do not wait for more input" {
    stalled -q k
    expect 0
    stalled -l k
    expect 0 '(standard input)'
    stalled -L k
    expect 0
    stalled -m1 k
    expect 0 k
}

@test "endless input ends at the limit" {
    run every_mode sh -c 'yes k 2>/dev/null | timeout 20 kmpgrep -n -m2 -A1 k'
    expect 0 1:k 2:k 3-k
}

@test "-q stops at a match in an endless line" {
    run sh -c 'tr "\0" k </dev/zero 2>/dev/null | timeout 20 kmpgrep -q k'
    expect 0
}

@test "-q does not go on to later files" {
    echo k >a
    mkfifo never
    run every_mode timeout 20 kmpgrep -q k a never missing
    expect 0
}

@test "a match at the start of a huge file ends the search on every thread" {
    echo k >f
    make_endless f
    run timeout 20 kmpgrep -j4 -a -m1 --line-start -f nul -e k f
    expect 0 k
    run timeout 20 kmpgrep -j4 -l --line-start -f nul -e k f
    expect 0 f
}

@test "output to /dev/null still drains a pipe" {
    run bash -c 'seq 200000 | kmpgrep 1 >/dev/null; echo "${PIPESTATUS[*]}"'
    expect 0 '0 0'
}

@test "-m leaves a file on standard input just after the last selected line" {
    printf 'a\nSTOP\nb\nc\n' >f
    run every_mode sh -c '{ kmpgrep -m1 STOP; echo rest:; cat; } <f'
    expect 0 STOP rest: b c
    run every_mode sh -c '{ kmpgrep -m1 -A1 STOP; echo rest:; cat; } <f'
    expect 0 STOP b rest: b c
}

@test "repeated -m1 walks through a file" {
    same_as_grep 'seq 40 >f; while kmpgrep -Fnb -m1 7; do :; done <f'
    same_as_grep 'seq 12 >f; { kmpgrep -Fc -m2 1; kmpgrep -Fv -m1 z; cat; } <f'
}

@test "a whole search leaves standard input at its end" {
    same_as_grep 'seq 20 >f; { kmpgrep -F 7; cat; } <f; kmpgrep -Fc 1 - - <f'
}

@test "offsets and line numbers start where standard input stands" {
    same_as_grep 'printf "head k\nz\nk\n" >f; { read -r _; kmpgrep -Fnb k; } <f'
}
