#!/usr/bin/env bats
# Files and descriptors that are not what they seem: holes, devices, closed streams.

load helpers

# sparse SIZE TEXT...: appends to `f` a hole of that size before each text.
sparse() {
    local size=$1 text
    shift
    for text; do
        truncate -s "+$size" f || skip "no sparse files"
        printf %b "$text" >>f
    done
    (($(stat -c %b f) < 2000)) || skip "no sparse files"
}

@test "a terabyte of holes is not read" {
    sparse 512G 'plum\n' 'a plum\n'
    run --separate-stderr timeout 20 kmpgrep --debug -Fc plum f
    expect 0 2
    [[ $stderr == *'crossing its holes'* ]]
    run timeout 20 kmpgrep --offsets plum f
    expect 0 $((1 << 39)) $(((1 << 40) + 7))
}

@test "--last crosses holes in a few steps" {
    sparse 4T 'plum\n' 'a plum\n'
    run timeout 20 kmpgrep --last=2 -c plum f
    expect 0 2
}

@test "what is found round holes is what is found round NULs" {
    require_gnu_grep
    TINY_BLOCK=20000
    printf 'k\0\n\0\0a\n' >patterns
    agrees() {
        cmp <(every_mode kmpgrep -F "$@" -e k f) <(grep -F "$@" -e k f)
    }
    for lines_before in 30000 1; do
        seq $lines_before >f
        sparse 700001 'k\nk' 'k' '\n\nak\n' ''
        agrees -anob
        agrees -aobf patterns
        agrees -zn -A2 -B1 # GNU grep's -b is wrong after a hole
    done
    # These take NULs for line ends only if the first comes early.
    for flags in -c -wc -xc -vc; do agrees $flags; done
    agrees -ce ''
}

@test "a pattern of NULs is found in a hole" {
    sparse 2M k
    run kmpgrep --hex -c 0000 f
    expect 0 $((1 << 20))
}

@test "a closed standard input is an error, and no file takes its place" {
    seq 30000 >f
    run --separate-stderr sh -c 'kmpgrep 29999 f - <&-'
    expect 2 f:29999
    expect_error 'Bad file descriptor'
    run --separate-stderr sh -c 'kmpgrep 29999 f /dev/stdin <&-'
    expect 2 f:29999
}

@test "with standard output or error closed, the status is still grep's" {
    same_as_grep 'echo k >f; kmpgrep -F k f f >&- 2>/dev/null; echo $?; kmpgrep -F z f >&-; echo $?
        kmpgrep -F k f missing 2>&-; echo $?; cat f'
}

@test "a device that is mounted over a file is not read" {
    unshare -rm true 2>/dev/null || skip "no mount namespaces"
    mkdir d
    touch d/a
    echo hello >d/z
    run unshare -rm sh -c 'mount --bind /dev/zero d/a && timeout 20 kmpgrep -r hello d'
    expect 0 d/z:hello
}

@test "nothing is held open after the exit" {
    unshare -rm true 2>/dev/null || skip "no mount namespaces"
    mkdir m
    run unshare -rm sh -c 'mount -t tmpfs x m && seq 6000 | split -l1 -a4 - m/ &&
        kmpgrep -rh 6000 m && umount m'
    expect 0 6000
}

@test "a regular file that says to try again is an error, and not waited for" {
    use_fault_injection
    echo k >f
    FAULT_CALL=read FAULT_EFFECT=block FAULT_AT=1 run kmpgrep k f
    expect_error 'f: Resource temporarily unavailable'
}
