# A real terminal, in tmux, for the tests that type.

terminal() {
    tmux -S "$BATS_TEST_TMPDIR/socket" -f /dev/null "$@" 3>&-
}

await_screen() {
    for _ in {1..400}; do
        terminal capture-pane -p | grep -qF -e "$1" && return
        sleep 0.05
    done
    echo "never saw: $1"
    terminal capture-pane -p
    return 1
}

teardown() {
    [[ ! -S $BATS_TEST_TMPDIR/socket ]] || terminal kill-server
}
