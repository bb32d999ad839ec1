#!/usr/bin/env bats
# --compare, --explain and --trace. The engines themselves are tested in unit/engines_test.c.

load helpers

# json FILTER ARGUMENT...: runs kmpgrep --json, with its status, and filters the list of records.
json() {
    require jq
    local filter=$1
    shift
    run --separate-stderr kmpgrep --json "$@"
    output=$(jq -rsc "$filter" <<<"$output")
}

@test "--compare runs all 23 engines, and each finds every overlapping occurrence" {
    seq 2000 >numbers
    json 'length, (map(select(.status == "ok").matches) | unique)' --compare 11 numbers
    expect 0 23 "[$(awk '{ for (i = 1; i < length; i++) n += substr($0, i, 2) == "11" }
                         END { print n }' numbers)]"
    json 'map(select(.status != "ok").engine) - ["kmp-native", "pcre2", "pcre2-jit"]' \
        --compare 11 numbers
    expect 0 '[]'
}

@test "--compare runs the named engines once each, in the order named" {
    json 'map(.engine)' --compare=sbom,kmp,sbom,naive a <<<a
    expect 0 '["sbom","kmp","naive"]'
}

@test "--compare --json gives times and table sizes as numbers" {
    json '.[] | (.prepare_ns, .search_ns | type), .repeats >= 3, .text_bytes,
          .table_bytes >= 4 * 256 * 4' --compare=aho-corasick abc <<<abc
    expect 0 number number true 4 true # four states, each with 256 edges of four bytes
}

@test "--compare takes sets from -e and -f, and counts a repeated pattern once" {
    printf '%s\n' he she hers >list
    json 'map(.matches) | unique' --compare=kmpgrep,kmp,wu-manber -f list -e he -e us <<<ushers
    expect 0 '[4]'
}

@test "no match spans two files" {
    printf abab >one
    printf ab >two
    : >empty
    json 'map(.matches) | unique' --compare=kmp-sentinel,naive ba one empty two
    expect 0 '[1]'
}

@test "--compare exits 1 when nothing is found" {
    json '.[].matches' --compare=kmp a </dev/null
    expect 1 0
}

@test "a bad file is reported, and the others are still compared" {
    echo aa >good
    json '.[].matches' --compare=kmp a missing . good
    expect 2 2
    expect_error 'missing: No such file'
    expect_error '.: Is a directory'
}

@test "--compare decodes its input, unless -U" {
    printf '\xff\xfea\0b\0' >utf16
    json '.[].matches' --compare=kmp ab utf16
    expect 0 1
    json '.[].matches' --compare=kmp -U ab utf16
    expect 1 0
}

@test "PCRE2 takes the pattern literally, or is unavailable" {
    json '.[1:][] | .matches // .reason' --compare=kmp,pcre2,pcre2-jit 'a.c\E(' <<<'a.c\E( abc\E('
    if built_with PCRE2; then
        expect 0 1 1
    else
        expect 0 'this build has no libpcre2'{,}
    fi
}

@test "an engine whose tables would pass 1 GiB is unavailable" {
    head -c 1100000 /dev/zero | tr '\0' a >long
    json '.[] | .status, .reason // .matches' --compare=aho-corasick,kmp -f long long
    expect 0 unavailable 'its tables would pass the limit of 1 GiB' ok 1
}

@test "an engine past --time-limit is timed out" {
    head -c 4000000 /dev/zero | tr '\0' a >flood
    { head -c 1000000 flood && echo b; } >pattern
    json '.[].status' --compare=naive --time-limit=0.05 -f pattern flood
    expect 2 timeout
    expect_error 'no engine finished'
}

@test "the table has a row for each engine, fastest first" {
    seq 20000 >numbers
    run kmpgrep --compare=naive,kmpgrep,bndm,kmp 1999 numbers
    [[ $status == 0 && ${lines[0]} =~ ^engine\ +matches\ +prepare\ +search\ +MB/s\ +tables\ +speed$ ]]
    [[ ${lines[5]} == '1 pattern in 106 KiB; 4 of 4 engines found the same occurrences.' ]]
    printf '%s\n' "${lines[@]:1:4}" | tr -d , >rows
    sort -c -s -k7,7nr rows
    [[ $(awk '{ print $2 }' rows | uniq) == "$(grep -c 1999 numbers)" ]]
}

@test "input past 1G is refused by name, alone or in sum" {
    truncate -s 1073741825 large
    truncate -s 600M half
    run kmpgrep --compare a large
    expect 2 'kmpgrep: large: the input of --compare exceeds the limit of 1G'
    run kmpgrep --compare a half half
    expect_error 'limit of 1G'
}

@test "an unknown engine lists the known ones" {
    run kmpgrep --compare=kmp,quick a /dev/null
    expect_error 'quick: unknown engine; the engines are kmpgrep, naive, mp, kmp,'
    run kmpgrep --compare=kmp, a /dev/null
    expect_error 'unknown engine'
}

@test "what has no meaning in these modes is refused by name" {
    for mode in --compare --explain --trace; do
        run kmpgrep $mode '' </dev/null
        expect_error "$mode cannot take an empty pattern"
        run kmpgrep $mode -f /dev/null </dev/null
        expect_error "$mode needs a pattern"
        run kmpgrep $mode --invert-match a </dev/null
        expect_error --invert-match
    done
    run kmpgrep --explain a /dev/null
    expect_error '--explain takes no files'
    run kmpgrep --trace -e a -e b /dev/null
    expect_error '--trace takes one pattern'
    run kmpgrep --trace a /dev/null /dev/null
    expect_error '--trace takes one file'
}

@test "a failed write is an error in each mode" {
    [[ -w /dev/full ]] || skip "no /dev/full"
    for mode in --compare=kmp --explain --trace; do
        run bash -c "kmpgrep $mode a <<<a >/dev/full"
        expect_error 'write error: No space left'
    done
}

@test "--explain gives the tables of the 1977 paper" {
    json '.[] | .f, .knuth_next, .resume, .period' --explain abcabcacab
    expect 0 '[0,1,1,1,2,3,4,5,1,2]' '[0,1,1,0,1,1,0,5,0,1]' 2 8
}

@test "--explain names the probes and the instruction set" {
    # shellcheck disable=SC2016 # a variable of jq's
    json '.[] | .bytes as $b | .pattern, .simd, (.probes | map($b[.offset] == .byte) | unique)' \
        --explain --simd=none 'say "é"'
    expect 0 'say "é"' none '[true]'
}

@test "--explain escapes bytes, and wraps a long pattern" {
    run kmpgrep --explain $'\e \xff'
    [[ ${lines[1]} == "pattern       \\x1b  ' ' \\xff" ]]
    kmpgrep --explain "$(printf '%0100d' 0)" >tables
    [[ $(awk '$1 == "border" { for (i = 2; i <= NF; i++) print $i }' tables) == "$(seq 0 99)" ]]
    (($(wc -L <tables) <= 80))
}

@test "--explain describes a set's automaton" {
    json '.[] | .search, .patterns, .states, .table_bytes > 0, (.filter | type)' \
        --explain -e he -e she -e his -e hers
    expect 0 aho-corasick 4 10 true string # the example of Aho and Corasick's paper
}

@test "--trace gives each alignment, and then the totals" {
    printf aabcabcabcacab >text
    json '.[] | map(.)' --trace abcabcacab text
    expect 0 '[0,0,1,false,2,0,1]' '[1,0,7,false,8,4,3]' '[4,4,10,true,6,2,8]' '[14,false,1,16,22]'
}

@test "--trace marks each byte, and escapes those that are unprintable" {
    run kmpgrep --trace aab < <(printf 'aaab\e')
    [[ ${lines[2]} == 'text  a a a b \x1b' ]]
    [[ ${lines[3]} == '   0 =a=a!b         shift 2 - 1 = 1' ]]
    [[ ${lines[4]} == '   1   ~a=a=b       match, shift 3 - 0 = 3' ]]
}

@test "--trace uses colour in place of marks" {
    run kmpgrep --trace --color=always ab <<<aab
    [[ ${lines[3]} == *$'\e[1;32ma\e[m \e[1;7;31mb\e[m'* ]]
}

@test "--trace keeps the mismatch in view when the pattern is wider than the page" {
    kmpgrep --trace "$(printf '%060d1' 0)" <<<"$(printf '%0200d1' 0)" >drawing
    [[ $(grep -c '!1' drawing) == 140 && $(grep -c '=1 .*match' drawing) == 1 ]]
    (($(wc -L <drawing) <= 80))
}

@test "--trace stops after 4 KiB, and says so" {
    run kmpgrep --trace n < <(yes 2>/dev/null)
    [[ $status == 1 && ${lines[-2]} == *'first 4 KiB'* && ${lines[-1]} == '0 matches in 4,096 '* ]]
    json 'last.truncated' --trace y < <(yes 2>/dev/null | head -c 4096)
    expect 0 false
}

@test "the examples on the algorithms page are real" {
    sed -n '/^```console$/,/^```$/{/^```/!p;}' "$SOURCE_DIR/docs/algorithms.md" >shown
    [[ -s shown ]]
    sed -n 's/^\$ //p' shown | while read -r command; do
        echo "\$ $command"
        bash -c "$command" </dev/null
    done | diff shown -
}
