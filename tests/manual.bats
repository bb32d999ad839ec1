#!/usr/bin/env bats
# The man page names every option, and the examples in it, the README and the recipes do what they show.

load helpers
load options
load screen

PAGE=$SOURCE_DIR/man/kmpgrep.1
RECIPES=$SOURCE_DIR/docs/recipes.md

# The examples call the program as kg too, and know nothing of this user's git.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir bin
    printf '#!/bin/sh\nexec kmpgrep --project "$@"\n' >bin/kg
    chmod +x bin/kg
    export PATH=$PWD/bin:$PATH HOME=$PWD GIT_CONFIG_NOSYSTEM=1
    unset XDG_CONFIG_HOME
}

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
    grep -q -e --archives "$1" && ! built_with ARCHIVE && return 0
    grep -q -e --ignore-accents "$1" && ! built_with UTF8PROC && return 0
    grep -q 'tar cz' "$1" && ! built_with ISAL && ! built_with ZLIB && return 0
    for tool in git jq parallel iconv rg gzip zstd xz bzip2 lz4; do
        grep -qw $tool "$1" || continue
        command -v $tool >/dev/null || return 0
        case $tool in
        gzip) built_with ISAL || built_with ZLIB ;;
        zstd) built_with ZSTD ;;
        xz) built_with LZMA ;;
        lz4) built_with LZ4 ;;
        esac || return 0
    done
    return 1
}

run_blocks() {
    local block missed=0
    mkdir -p place/examples
    cp "$SOURCE_DIR"/examples/*.log place
    cp "$SOURCE_DIR"/examples/*.log place/examples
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
    sed -n '/^\.Sh OPTIONS$/,/^\.Sh WHEN NOTHING/p' "$PAGE" | grep '^\.It Fl' | grep -o 'Fl [^ ]*' |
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

@test "the examples in the recipes" {
    cut_blocks '```console' '```' <"$RECIPES"
    run_blocks
}

@test "each option that the manual mentions exists" {
    {
        grep -o 'Fl -[a-z][a-z-]*' "$PAGE" | sed 's/^Fl /-/'
        grep -ho -e '--[a-z][a-z-]*' "$SOURCE_DIR/NEWS" | grep -v -e --disable-
        grep '^| ' "$RECIPES" | sed 's/.* | //' | grep -o -e '--[a-z][a-z-]*'
    } | sort -u >options
    [ "$(wc -l <options)" -gt 100 ]
    # shellcheck disable=SC2016 # for the inner shell
    run -1 bash -c 'while read -r name; do "$KMPGREP" --project "$name=" --help 2>&1 >/dev/null
        done <options | grep -e "unknown option" -e "could be any"'
}

# recipe_in LANGUAGE: makes a small project, enters it, and leaves that recipe in ../blocks/01.
recipe_in() {
    require git
    cut_blocks '```'"$1" '```' <"$RECIPES"
    git init -q shop
    cd shop || return
    mkdir src
    echo '*.o' >.gitignore
    printf 'one\nint Total, total;\n' | tee src/cart.o >'src/my cart.c'
}

@test "the recipe for Vim fills the quickfix list" {
    require vim
    recipe_in vim
    local vimrc list='map(getqflist(), {_, e -> join([bufname(e.bufnr), e.lnum, e.col], "|")})'
    sed 's/=kg/=kmpgrep\\ -rI/' ../blocks/01 >../without-git
    for vimrc in blocks/01 without-git; do
        SHELL=/bin/sh vim -es -N -i NONE -u ../$vimrc -c 'silent grep total' \
            -c "call writefile($list, '../found', 'a')" -c 'qa!' </dev/null >/dev/null
    done
    printf 'src/%s\n' 'my cart.c|2|'{5,12} {cart.o,'my cart.c'}'|2|'{5,12} | diff - ../found
}

@test "the recipe for Emacs leads to the match" {
    require emacs
    recipe_in elisp
    run --separate-stderr emacs -Q --batch -l ../blocks/01 --eval '(progn
        (grep (concat grep-command "total"))
        (while (get-buffer-process "*grep*") (accept-process-output nil 0.05))
        (next-error)
        (set-buffer (window-buffer))
        (princ (format "%s|%d" (buffer-name) (line-number-at-pos))))'
    expect 0 'my cart.c|2'
}

@test "the recipe for fzf searches as one types" {
    require fzf tmux
    recipe_in sh
    terminal new-session -d -c "$PWD" "env PATH='$PATH' SHELL=/bin/sh sh ../blocks/01"
    await_screen 0/0
    terminal send-keys total
    await_screen 'src/my cart.c:2:int Total, total;'
    await_screen 1/1
}
