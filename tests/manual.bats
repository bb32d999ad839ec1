#!/usr/bin/env bats
# The man page names every option, and the examples in it and in the README do what they show.

load helpers
load options

PAGE=$SOURCE_DIR/man/kmpgrep.1

# Writes each block between the lines START and END on stdin to a file blocks/NN.
cut_blocks() {
    mkdir blocks
    awk -v start="$1" -v end="$2" '
        inside && $0 == end { inside = 0; close(file) }
        inside { print >file }
        $0 == start { inside = 1; file = sprintf("blocks/%02d", ++count) }'
}

man_blocks() {
    sed -e 's/\\-/-/g' -e "s/\\\\(aq/'/g" -e 's/\\e/\\/g' "$PAGE" |
        cut_blocks '.Bd -literal -offset 2n' .Ed
}

# Runs a block's commands in one shell, and prints each before its output. A command starts with
# "$ ", and goes on after a line that ends in a backslash or a bar.
# shellcheck disable=SC2094 # the block is only read
transcript() {
    local line typed='' script=''
    while IFS= read -r line; do
        [[ -n $typed || $line == '$ '* ]] || continue
        typed+=$line$'\n'
        [[ $line == *[\\\|] ]] && continue
        script+="status=\$?; printf %s $(printf %q "$typed"); (exit \$status); ${typed#'$ '}"
        typed=''
    done <"$1"
    (cd place && PARALLEL_HOME=$PWD PARALLEL_SHELL=bash bash -c "$script" 2>&1 </dev/null) || true
}

# Whether the block uses a program or a library that is not here.
is_beyond_reach() {
    local tool
    for tool in jq parallel iconv rg gzip zstd xz bzip2 lz4; do
        grep -qw $tool "$1" || continue
        command -v $tool >/dev/null || return 0
        case $tool in
        gzip) built_with ISAL || built_with ZLIB ;;
        zstd) built_with ZSTD ;;
        xz) built_with LZMA ;;
        bzip2) built_with BZIP2 ;;
        lz4) built_with LZ4 ;;
        esac || return 0
    done
    return 1
}

run_blocks() {
    local block missed=0
    mkdir -p place/examples
    cp "$SOURCE_DIR/examples/app.log" place
    cp "$SOURCE_DIR/examples/app.log" place/examples
    [ -s blocks/01 ]
    for block in blocks/*; do
        if is_beyond_reach "$block"; then
            missed=$((missed + 1))
        else
            transcript "$block" | diff -u "$block" -
        fi
    done
    ((missed == 0)) || skip "$missed examples need what is not installed; the rest pass"
}

@test "the man page passes mandoc's checks" {
    require mandoc
    # Which other pages exist depends on the machine.
    run bash -c 'mandoc -Tlint "$1" 2>&1 | grep -v -e mandoc.db -e "manual not found"' - "$PAGE"
    expect 1
}

@test "the man page has an entry for each option of --help, and no other" {
    listed_options | sed 's/\[*=.*//' | sort >wanted
    sed -n '/^\.Sh OPTIONS/,/^\.Sh LIMITS/p' "$PAGE" | grep '^\.It Fl' | grep -o 'Fl [^ ]*' |
        sed 's/^Fl /-/' | sort | diff wanted -
}

@test "the man page names each word that an option takes, and each engine" {
    local option words word
    { listed_words; echo "--compare $(listed_engines)"; } >wanted
    while read -r option words; do
        sed -En "/^\.It.* Fl ${option#-} /,/^\.(It|El)/p" "$PAGE" >entry
        for word in $words; do
            grep -Eq "^\.Cm (.* )?$word( |\$)" entry || { echo "$option lacks $word"; false; }
        done
    done <wanted
}

@test "the examples in the man page" {
    man_blocks
    [ "$(cat blocks/* | grep -c '^\$ ')" = "$(grep -c '^\$ ' "$PAGE")" ]
    run_blocks
}

@test "the examples in the README" {
    cut_blocks '```console' '```' <"$SOURCE_DIR/README.md"
    run_blocks
}
