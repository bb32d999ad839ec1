#!/usr/bin/env bats
# Offsets past 4 GiB, in sparse files.

load helpers

FOUR_GIB=4294967296

# A line of NULs that ends just short of 4 GiB, then a match across that mark and one beyond it.
setup() {
    cd "$BATS_TEST_TMPDIR" || return
    truncate -s $((FOUR_GIB - 4)) f || skip "no sparse files"
    printf '\nneedle\nand a needle\n' >>f
}

@test "the whole file is searched" {
    require_plain_build
    run kmpgrep -anob needle f
    expect 0 2:$((FOUR_GIB - 3)):needle 3:$((FOUR_GIB + 10)):needle
}

@test "--range seeks past 4 GiB" {
    run every_mode kmpgrep -ab --range=4G: needle f
    expect 0 "$((FOUR_GIB + 4)):and a needle"
    run every_mode kmpgrep --hex --range=$((FOUR_GIB - 100)):4G 6e6565646c65 f
    expect 0 $((FOUR_GIB - 3)):6e6565646c65
}

@test "standard input may start past 4 GiB, and is left there" {
    script="{ dd bs=1 skip=$FOUR_GIB count=0 2>/dev/null; kmpgrep -bm1 le; cat; } <f"
    run sh -c "$script"
    expect 0 0:dle 'and a needle'
    [[ -z ${KMPGREP_INSTRUMENTED-} ]] || return 0 # under qemu-i386, a mapping past 4 GiB goes wrong
    run every_mode sh -c "$script"
    expect 0 0:dle 'and a needle'
}
