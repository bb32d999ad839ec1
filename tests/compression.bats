#!/usr/bin/env bats
# The rarer compressed formats, and files whose blocks are decoded on several threads.

load helpers

has() {
    command -v "$1" >/dev/null
}

# Makes `plain`, and a file of many blocks from it in each way that is at hand.
setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    seq 300000 >plain
    mkdir many
    if has bzip2; then
        bzip2 -1 <plain >many/bzip2
        split -b 90000 --filter='bzip2 -1' plain >many/bzip2-members
    fi
    if built_with LZMA && has xz; then xz -0 -T2 --block-size=200000 <plain >many/xz; fi
    if { built_with ISAL || built_with ZLIB; } && has bgzip; then bgzip -l1 <plain >many/bgzf; fi
    if built_with ZSTD && has zstd; then
        split -b 100000 --filter='zstd --fast=3' plain >many/zstd
    fi
}

use_many_blocks() {
    cp -r "$BATS_FILE_TMPDIR"/{plain,many} .
    [[ $(ls many) ]] || skip "no compressor is installed"
    (($(nproc) > 1)) || skip "there is one CPU"
}

@test ".lzma is decompressed, and may have several members" {
    built_with LZMA || skip "built without liblzma"
    require xz
    { echo one | xz --format=lzma && echo two k | xz --format=lzma; } >f
    run search -nb k <f
    expect 0 '2:4:two k'
}

@test "lzip is decompressed, or the library that it needs is named" {
    built_with LZMA || skip "built without liblzma"
    require lzip
    { echo one | lzip && echo two k | lzip; } >f
    run search -nb k <f
    [[ $output == *'liblzma'*5.4* ]] || expect 0 '2:4:two k'
}

@test "legacy lz4 is decompressed across chunks and members, and up to a cut" {
    built_with LZ4 || skip "built without liblz4"
    require lz4
    seq 1300000 >plain
    lz4 -l <plain >f
    cmp <({ cat f f && echo 777 | lz4; } | kmpgrep -nb 777) <(cat plain plain - <<<777 | grep -nb 777)
    run --separate-stderr kmpgrep -x 12 <(head -c 5000 f)
    expect_error 'unexpected end'
}

@test "a zstd file that needs a dictionary is not called damaged" {
    built_with ZSTD || skip "built without libzstd"
    require zstd
    seq 20000 >plain
    zstd -q --train-fastcover=k=200,d=8 -B1000 --maxdict=2000 plain -o dictionary
    zstd -q -D dictionary plain -o f
    run kmpgrep 7 f
    expect_error 'needs a dictionary'
    [[ $output != *damaged* ]]
}

@test "blocks are decoded by jobs, and give the plain file's lines and offsets" {
    use_many_blocks
    grep -nb -B1 777 plain >want
    for file in many/*; do
        kmpgrep -j3 --debug -nb -B1 777 "$file" 2>notes | cmp - want
        grep 'text of [1-9][0-9]* jobs; 0 failed' notes
        kmpgrep -j3 -nb -B1 777 < <(cat "$file") | cmp - want
    done
}

@test "formats may follow each other" {
    use_many_blocks
    cmp <(cat many/* | kmpgrep -j2 -nb 777) <(for _ in many/*; do cat plain; done | grep -nb 777)
}

@test "damage gives the lines before it and one thread's error" {
    use_many_blocks
    for file in many/*; do
        printf damage | dd of="$file" bs=1 seek=$(($(wc -c <"$file") * 3 / 4)) conv=notrunc 2>/dev/null
        record one kmpgrep -j1 -nx -e 1 -e 100000 "$file"
        record several kmpgrep -j3 -nx -e 1 -e 100000 "$file"
        same_records one several "threads change the result for $file"
        run --separate-stderr replay several
        expect 2 1:1 100000:100000
        expect_error damaged
    done
}

@test "all that has come through a pipe is searched while it stays open" {
    use_many_blocks
    mkfifo pipe
    for file in many/*; do
        exec 7<>pipe
        cat "$file" >&7 3>&- &
        run timeout 20 kmpgrep -j3 -m1 -x 300000 pipe
        kill $! 2>/dev/null || true
        exec 7>&-
        expect 0 300000
    done
}

@test "a limit on memory costs only the jobs" {
    require_plain_build
    use_many_blocks
    for file in many/*; do
        run bash -c "ulimit -v 40000; kmpgrep -j2 -nx 299999 $file"
        expect 0 299999:299999
    done
}
