#!/usr/bin/env bats
# Output that cannot be written.

load helpers

@test "a full disk is an error for every kind of output" {
    [[ -w /dev/full ]] || skip "there is no /dev/full"
    echo k >f
    for flag in -n -c -l -o --offsets --json --vimgrep --count-each --help --version; do
        run sh -c "kmpgrep $flag k f >/dev/full"
        expect_error 'No space left on device'
    done
}

@test "a full disk is no error when there is nothing to write" {
    [[ -w /dev/full ]] || skip "there is no /dev/full"
    same_as_grep 'echo z | kmpgrep -F k >/dev/full'
    same_as_grep 'echo z | kmpgrep -Fc k >/dev/full'
}

@test "a write error is reported once, and stops endless input" {
    [[ -w /dev/full ]] || skip "there is no /dev/full"
    run every_mode sh -c 'yes k 2>/dev/null | timeout 20 kmpgrep k >/dev/full'
    expect 2 'kmpgrep: write error: No space left on device'
}

@test "output that reaches a quota midway is a true beginning" {
    seq 100000 >f
    run bash -c 'trap "" XFSZ; ulimit -f 100; kmpgrep -j3 --block-size=4K "" f >got'
    expect_error 'write error'
    head -c 102400 f | cmp - got
}

@test "a closed standard output is an error, and leaves the input alone" {
    echo k >f
    run sh -c 'kmpgrep k f >&-'
    expect_error 'write error'
    [[ $(<f) == k ]]
    run sh -c 'kmpgrep -q k f >&-'
    expect 0
}

@test "a closed standard input is an error" {
    run sh -c 'kmpgrep k <&-'
    expect_error '(standard input)'
}

@test "a closed pipe ends the search as it ends grep's" {
    TINY_BLOCK=4096
    same_as_grep 'seq 200000 >f; kmpgrep -F 1 f | head -1; echo "${PIPESTATUS[*]}"'
    same_as_grep 'seq 200000 >f; trap "" PIPE; kmpgrep -F 1 f | head -1; echo "${PIPESTATUS[*]}"'
}

@test "a closed pipe stops every thread" {
    seq 500000 >f
    make_endless f
    run bash -c 'trap "" PIPE; timeout 20 kmpgrep -j4 -a --line-start -f nul -e 1 f | head -1 >got
        exit "${PIPESTATUS[0]}"'
    expect_error 'Broken pipe'
}
