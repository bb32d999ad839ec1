# What the bats files share. Each test runs in an empty directory, in the C.UTF-8 locale, with the
# program under test on the PATH as `kmpgrep`.
#
#   KMPGREP        the program under test (default: build/kmpgrep)
#   KMPGREP_BUILD  its build directory (default: the one it is in)

bats_require_minimum_version 1.5.0

SOURCE_DIR=$(cd "${BASH_SOURCE[0]%/*}/.." && pwd)
: "${KMPGREP:=$SOURCE_DIR/build/kmpgrep}"
[[ $KMPGREP == /* ]] || KMPGREP=$PWD/$KMPGREP
: "${KMPGREP_BUILD:=${KMPGREP%/*}}"
export SOURCE_DIR KMPGREP KMPGREP_BUILD KMPGREP_MODE='' LC_ALL=C.UTF-8
PATH=$SOURCE_DIR/tests/bin:$PATH
unset GREP_COLOR GREP_COLORS NO_COLOR POSIXLY_CORRECT LANGUAGE

# A test with a large input raises this, to keep the number of blocks modest.
TINY_BLOCK=3

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# Skips the test unless each of these programs is installed.
require() {
    local program
    for program; do
        command -v "$program" >/dev/null || skip "$program is not installed"
    done
}

# built_with ISAL|ZLIB|ZSTD|LZMA|LZ4|ARCHIVE|UTF8PROC|PCRE2
built_with() {
    grep -q "^#define HAVE_$1 1" "$KMPGREP_BUILD/config.h"
}

# Skips a test that caps or measures memory, or preloads a library, where a sanitizer or an
# emulator would be measured instead.
require_plain_build() {
    [[ -z ${KMPGREP_INSTRUMENTED-} ]] || skip "not under a sanitizer or an emulator"
}

# Makes the program under test the one that is linked with faults/inject.c.
use_fault_injection() {
    KMPGREP=$KMPGREP_BUILD/tests/faults/kmpgrep
    [[ -x $KMPGREP ]] || skip "needs \`make check\` and a linker with --wrap"
}

require_gnu_grep() {
    [[ $(grep --version) == 'grep (GNU grep) 3.'* ]] || skip "GNU grep 3 is not installed"
}

# make_endless FILE: adds more bytes than any test waits for. They are a hole, which a search steps
# over unless a pattern could match there. So use `--line-start -f nul`, which could but never does.
make_endless() {
    printf x >>"$1"
    printf '\0\n' >nul
    truncate -s 1T "$1" || skip "no sparse files"
}

# The values of --simd that this CPU runs, one a line.
instruction_sets() {
    local list=$BATS_RUN_TMPDIR/instruction-sets name
    [[ -s $list ]] || for name in none neon sse2 avx2 avx512; do
        if "$KMPGREP" --simd=$name -q k <<<k 2>/dev/null; then echo $name; fi
    done >"$list"
    cat "$list"
}

# The tuning flags that must not change a result, one set a line.
io_modes() {
    printf '%s\n' '-j1 --no-mmap' '-j1 --mmap' "-j1 --block-size=$TINY_BLOCK" \
        "-j3 --no-mmap --block-size=$((TINY_BLOCK - 2))" "-j2 --mmap --block-size=$((TINY_BLOCK + 4))"
    instruction_sets | sed '$d; s/^/--simd=/' # the last is the default
}

# record NAME COMMAND...: keeps what the command printed, and its status, for `same_records`.
record() {
    local name=$BATS_TEST_TMPDIR.$1 status=0
    shift
    "$@" >"$name.out" 2>"$name.err" 3>&- || status=$?
    echo "$status" >"$name.status"
}

# same_records WANTED GOT EXPLANATION
same_records() {
    local part wanted=$BATS_TEST_TMPDIR.$1 got=$BATS_TEST_TMPDIR.$2
    for part in err out status; do
        [[ -s $wanted.$part || -s $got.$part ]] || continue
        cmp -s "$wanted.$part" "$got.$part" && continue
        echo "$3 ($part):"
        diff -a "$wanted.$part" "$got.$part" | head -n 20 | cut -c -200 | cat -v
        return 1
    done >&2
}

replay() {
    local name=$BATS_TEST_TMPDIR.$1
    cat "$name.out"
    cat "$name.err" >&2
    return "$(<"$name.status")"
}

# every_mode COMMAND...: runs a command that calls `kmpgrep` once in each I/O mode. Prints and
# returns what all the runs did, or explains how they differ and returns 99.
every_mode() (
    trap - DEBUG # bats traces each command, which costs more than the searches
    record usual "$@" </dev/null
    while read -r KMPGREP_MODE; do
        record tuned "$@" </dev/null
        same_records usual tuned "$KMPGREP_MODE changes the result" || return 99
    done < <(io_modes)
    replay usual
)

search_file_and_pipe() {
    local input=$BATS_TEST_TMPDIR.input
    record file kmpgrep "$@" <"$input"
    record pipe kmpgrep "$@" < <(cat "$input" 2>/dev/null)
    same_records file pipe "a pipe changes the result" || return 99
    replay file
}

# search ARGUMENT... <TEXT: searches the text in each I/O mode, as a file and through a pipe.
search() {
    cat >"$BATS_TEST_TMPDIR.input"
    every_mode search_file_and_pipe "$@"
}

in_empty_directory() {
    cd "$(mktemp -d "$BATS_TEST_TMPDIR/run.XXXXXX")" && bash -c "$1"
    local status=$?
    cd "$BATS_TEST_TMPDIR" && return $status
}

# same_as_grep SCRIPT: in each I/O mode, the script's output, diagnostics and status are what they
# are with GNU grep in kmpgrep's place. Each run starts in an empty directory.
same_as_grep() {
    require_gnu_grep
    KMPGREP=$(command -v grep) record grep in_empty_directory "$1" </dev/null
    sed -i 's/^[^ ]*grep:/kmpgrep:/' "$BATS_TEST_TMPDIR.grep.err"
    record kmpgrep every_mode in_empty_directory "$1"
    same_records grep kmpgrep "$1"$'\n'"differs from GNU grep"
}

# expect STATUS [LINE]...: what `run` saw.
# shellcheck disable=SC2154 # `run` sets status, output and stderr
expect() {
    local wanted_status=$1 wanted
    shift
    wanted=$(printf '%s\n' "$@")
    [[ $status == "$wanted_status" && $output == "$wanted" ]] && return
    printf 'wanted status %s and:\n%s\ngot status %s and:\n%.2000s\n%s\n' \
        "$wanted_status" "$wanted" "$status" "$output" "${stderr-}" >&2
    return 1
}

# expect_error TEXT: `run` saw exit status 2 and a diagnostic that holds the text.
expect_error() {
    [[ $status == 2 && ${stderr-}$output == *kmpgrep:*"$1"* ]] && return
    printf 'wanted status 2 and a diagnostic with: %s\ngot status %s and:\n%.2000s\n%s\n' \
        "$1" "$status" "$output" "${stderr-}" >&2
    return 1
}
