#!/usr/bin/env bats
# -A, -B and -C.

load helpers

@test "groups are separated, and merge when they touch" {
    run search -n -C1 -x -e 2 -e 5 -e 9 < <(seq 10)
    expect 0 1-1 2:2 3-3 4-4 5:5 6-6 -- 8-8 9:9 10-10
}

@test "-C0 separates groups too, and the separator can be changed" {
    same_as_grep 'seq 30 >f; kmpgrep -F -C0 2 f; kmpgrep -F -A1 --group-separator=~ 7 f'
    same_as_grep 'seq 30 | kmpgrep -F -B1 --no-group-separator 7'
}

@test "context never crosses from one file to the next" {
    same_as_grep 'printf "a\nk\n" >f; printf "k\nb" >g; kmpgrep -F -C3 k f g f'
}

@test "-m prints trailing context, even lines that match" {
    same_as_grep 'printf "k1\nk2\nz\nk3\n" | kmpgrep -Fn -m1 -A2 k'
}

@test "-o prints no context lines, but separates groups" {
    same_as_grep 'seq 30 | kmpgrep -Fon -C1 7'
}

@test "context reaches back and on over many blocks" {
    TINY_BLOCK=1000
    same_as_grep 'seq 50000 >f; kmpgrep -Fnb -B20000 -A9000 30000 f | cksum'
    same_as_grep 'seq 50000 | kmpgrep -Fnb -B20000 -A9000 30000 | cksum'
}

@test "-v with context, through a large file and a pipe" {
    TINY_BLOCK=1000
    same_as_grep 'seq 50000 >f; kmpgrep -Fvn -A1 7 f | cksum; cat f | kmpgrep -Fvn -B1 7 | cksum'
}

@test "a context longer than any file costs nothing" {
    run search -C 2000000000 k <<<$'a\nk\nb'
    expect 0 a k b
}

@test "--and and --not keep the context" {
    run search -n -A1 db --and=slow --not=retry <<<$'db slow\ndb slow retry\ndb\nslow'
    expect 0 '1:db slow' '2-db slow retry'
}
