#!/usr/bin/env bats
# Each allocation, read, write, mapping and thread creation goes wrong in turn (faults/inject.c).
# Every run gives the right answer, or a true part of it with a message and exit status 2.

load helpers

setup() {
    use_fault_injection
    cd "$BATS_TEST_TMPDIR" || return
    seq 300 >f
    is_true_part=is_beginning
}

is_beginning() {
    [[ $wanted == "$got"* ]]
}

is_count_so_far() {
    ((${got:-0} <= wanted))
}

# For several files, where one that fails does not stop the rest.
is_some_of_the_lines() {
    ! diff want out | grep -q '^>'
}

# strike CALL EFFECT SCRIPT: runs the script with the fault at the first call, the second, and so
# on until there is no such call. Only a call that fails outright may change the answer.
strike() (
    trap - DEBUG
    export FAULT_CALL=$1 FAULT_EFFECT=$2 FAULT_AT FAULT_MARK
    IFS= read -rd '' wanted <want || true
    for ((FAULT_AT = 1; ; FAULT_AT++)); do
        FAULT_MARK=$BATS_TEST_TMPDIR.$BASHPID.$FAULT_AT
        status=0
        eval "$3" >out 2>err || status=$?
        IFS= read -rd '' got <out || true
        [[ $status == 0 && $got == "$wanted" && ! -s err ]] ||
            { [[ $2 == fail* && $status == 2 && $(<err) == kmpgrep:* ]] && "$is_true_part"; } || {
            echo "FAULT_CALL=$1 FAULT_EFFECT=$2 FAULT_AT=$FAULT_AT $3: status $status"
            head -n 30 err
            diff want out | head -n 10
            return 1
        }
        [[ -e $FAULT_MARK ]] || break
    done
    echo "$1 $2: $((FAULT_AT - 1)) faults"
    ((FAULT_AT > 1))
)

# survives SCRIPT CALL...: every fault that each kind of call can have. `want` holds the answer.
survives() {
    local script=$1 call effect effects
    shift
    for call; do
        case $call in
        read) effects=(fail short interrupt) ;;
        write) effects=(fail short interrupt block) ;;
        map) effects=(fail fail-on fail-inside) ;;
        *) effects=(fail fail-on) ;;
        esac
        for effect in "${effects[@]}"; do
            strike "$call" "$effect" "$script"
        done
    done
}

@test "one thread reading a file" {
    grep -n -C1 7 f >want
    survives 'kmpgrep -j1 --no-mmap --block-size=256 -n -C1 7 f' allocate read write
}

@test "a mapped file" {
    grep -ob 7 f >want
    survives 'kmpgrep -j1 --mmap -ob 7 f' allocate map
}

@test "threads sharing a file" {
    grep -n 7 f >want
    survives 'kmpgrep -j3 --no-mmap --block-size=256 -n 7 f' allocate read write thread
}

@test "threads counting" {
    grep -o 7 f | wc -l >want
    is_true_part=is_count_so_far
    survives 'kmpgrep -j3 --block-size=256 -c 7 f' allocate read thread
}

@test "-q never takes a fault for no match" {
    : >want
    survives 'kmpgrep -j2 --block-size=256 -q 300 f' allocate read thread
}

@test "a pipe with context to hold" {
    grep -B200 250 f >want
    survives 'kmpgrep --block-size=256 -B200 250 < <(cat f)' allocate read
    strike read block 'kmpgrep --block-size=256 -B200 250 < <(cat f)'
}

@test "a line longer than a block" {
    seq -s ' ' 300 | tee long >want
    survives 'kmpgrep -j2 --block-size=256 299 long' allocate read
}

@test "a set of patterns from a file, with -i and -w" {
    printf '%s\n' 17 170 Échec 2 299 >patterns
    echo 'un éCHEC' >>f
    grep -Fiwo -f patterns f >want
    survives 'kmpgrep -iwo -f patterns f' allocate read
}

@test "--and, --not and --vimgrep" {
    printf '%s\n' f:17:2:17 f:71:1:71 f:107:3:107 f:117:3:117 >want
    head -n 120 f >part && mv part f
    survives 'kmpgrep --vimgrep 7 --and=1 --not=2 f' allocate write
}

@test "a compressed file" {
    built_with ISAL || built_with ZLIB || skip "built without gzip"
    gzip -k f
    grep -nb 7 f >want
    survives 'kmpgrep -j2 -nb 7 f.gz' allocate read
}

@test "blocks that threads decompress" {
    require bzip2
    seq 60000 >f
    grep 7777 f >want
    bzip2 -1 <f >packed
    survives 'kmpgrep -j2 7777 packed' thread
    strike allocate fail 'kmpgrep -j2 7777 packed'
    built_with LZMA && command -v xz || return 0
    xz -0 -T2 --block-size=100000 <f >packed
    survives 'kmpgrep -j2 7777 packed' thread
    strike allocate fail 'kmpgrep -j2 7777 packed'
}

@test "UTF-16" {
    { printf '\377\376' && iconv -t UTF-16LE f; } >wide
    grep -n 7 f >want
    survives 'kmpgrep -n 7 wide' allocate read
}

@test "archives" {
    built_with ARCHIVE && { built_with ISAL || built_with ZLIB; } || skip "built without them"
    require zip
    echo 77 >a && ln a link
    zip -q z.zip a f && tar -czf t a link z.zip
    printf '%s\n' 't{a}:77' 't{link}:77' 't{z.zip{a}}:77' 't{z.zip{f}}:'{77,177,277} >want
    is_true_part=is_some_of_the_lines
    strike allocate fail 'kmpgrep -j2 --archives 77 t'
    survives 'kmpgrep -j2 --archives 77 t' read

    truncate -s 2M large # enough work for a second thread
    tar -cf t a && zip -q z.zip large t
    printf '%s\n' 'z.zip{a}:77' 'z.zip{f}:'{77,177,277} 'z.zip{t{a}}:77' >want
    for call in allocate read thread; do
        strike $call fail 'kmpgrep -j2 --archives 77 z.zip'
    done
}

@test "a tree" {
    mkdir -p d/sub
    for name in a b sub/c z; do echo k >"d/$name"; done
    truncate -s 2M d/large # enough work for a second thread
    printf '%s\n' d/a:k d/b:k d/sub/c:k d/z:k >want
    is_true_part=is_some_of_the_lines
    survives 'kmpgrep -j2 -rI k d' allocate read write thread
}

@test "wide context is not read again line by line" {
    { seq 900000 && echo needle && seq 900000; } >f
    for lines in 200 100000; do
        grep -C"$lines" needle f >want
        FAULT_CALL=read FAULT_EFFECT=fail FAULT_AT=250 kmpgrep -C"$lines" needle f | cmp - want
    done
}
