#!/usr/bin/env bats
# A result appears as soon as its line has arrived, while the pipe stays open.

load helpers

# converse COMMAND...: starts it with `send` as its input and `receive` as its output.
converse() {
    mkfifo to from
    "$@" <to >from 3>&- &
    searcher=$!
    exec 7>to 8<from
}

send() {
    printf %b "$1" >&7
}

# Gives the search time to read a piece by itself. The tests pass without the pause too.
send_alone() {
    send "$1"
    sleep 0.1
}

receive() {
    local wanted line
    for wanted; do
        IFS= read -r -t 20 line <&8
        [[ $line == "$wanted" ]]
    done
}

hang_up() {
    exec 7>&-
    wait "$searcher"
    [[ -z $(cat <&8) ]]
}

@test "each matching line comes out before the next goes in" {
    converse kmpgrep -n k
    send 'k\n'
    receive 1:k
    send 'z\nk again\nk unfinished'
    receive '3:k again'
    send '\n'
    receive '4:k unfinished'
    hang_up
}

@test "a chain of searches is live, with -F and with threads" {
    converse sh -c 'kmpgrep -F a | kmpgrep -j4 --block-size=2 b | kmpgrep -v c'
    send 'a\nabc\nab\n'
    receive ab
    hang_up
}

@test "a line shorter than a magic number is not held back" {
    converse kmpgrep '('
    send '(\n'
    receive '('
    hang_up
}

@test "a short pattern does not wait for a longer one past the end of the line" {
    converse kmpgrep -ob -e k -e 'k and much more'
    send 'k\n'
    receive 0:k
    hang_up
}

@test "context is live, and a match may arrive in pieces" {
    converse kmpgrep -nb -C1 needle
    send_alone 'prev\nnee'
    send 'dle\n'
    receive 1-0-prev 2:5:needle
    send 'next\n'
    receive 3-12-next
    hang_up
}

@test "-w waits for the character after the match" {
    converse kmpgrep -w cat
    send_alone cat
    send 's\na cat\n'
    receive 'a cat'
    hang_up
}

@test "-i waits for the rest of a character" {
    converse kmpgrep -i é
    send_alone '\303'
    send '\211\n'
    receive É
    hang_up
}

@test "a file's results do not wait for a silent pipe after it" {
    echo k >f
    converse kmpgrep k f -
    receive f:k
    hang_up
}

@test "a file's results do not wait for a FIFO's writer" {
    echo k >f
    mkfifo later
    converse kmpgrep k f later
    receive f:k
    echo k >later
    receive later:k
    hang_up
}

@test "under --line-buffered a result does not wait for the end of its file" {
    { echo k && seq 100000; } | tee f >endless
    make_endless endless
    converse kmpgrep -j1 -ao --line-buffered --line-start -f nul -e k endless f
    receive endless:k
    kill "$searcher"
}

@test "non-blocking input and output are waited for" {
    require python3
    unblock='import os, sys; os.set_blocking(0, False); os.set_blocking(1, False)
os.execvp(sys.argv[1], sys.argv[1:])'
    { sleep 0.3 && seq 100000; } | python3 -c "$unblock" kmpgrep '' | { sleep 0.6 && cat; } >got
    seq 100000 | cmp - got
}

@test "a pipe that threads share stays live" {
    seq 1000 2000 >patterns
    converse kmpgrep -j2 -n -f patterns
    send 'x\n1500\n16'
    receive 2:1500
    send '00\n'
    receive 3:1600
    hang_up
}
