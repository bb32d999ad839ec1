#!/usr/bin/env bats
# Globs, types and the limits on the walk.

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    mkdir -p d/e .h
    tee a.c a.h B.PY b.py Makefile .dot .h/g.c d/c.c d/e/f.c <<<x >/dev/null
}

# lists 'NAME NAME...' ARGUMENT...
lists() {
    local wanted=$1 got
    shift
    got=$(kmpgrep -r --files --no-hints "$@" 2>&1 | xargs)
    [[ $got == "$wanted" ]] || { echo "$*: wanted '$wanted', got '$got'" && return 1; }
}

@test "a glob asks for files or excludes, and the last that matches decides" {
    lists '.h/g.c a.c a.h d/c.c' -g '*.{c,h}' -g '!d/e'
    lists '.h/g.c d/c.c d/e/f.c' -g '*.c' -g '!a*'
    lists '.h/g.c a.c d/c.c d/e/f.c' -g '!a*' -g '*.c'
    lists 'B.PY Makefile a.c a.h b.py' -g '!*/' -g '!.*'
    lists 'a.c' -g '/*.c'
    lists 'd/c.c' -g './d/*.c'
    lists 'd/c.c d/e/f.c' -g 'd/**'
    lists 'Makefile a.h b.py' -g '{Make{,file},?.{h,p[xy]}}'
    lists 'B.PY b.py' --iglob '[B].Py'
    lists 'b.py' --iglob '*.py' -g '!B*'
}

@test "a glob is matched from the working directory, however the operand is spelt" {
    lists './d/c.c' -g 'd/*.c' ./d//
    lists "$PWD/d/c.c" -g 'd/*.c' "$PWD"
    lists 'd/../d/c.c' -g 'd/*.c' d/../d
    cd d
    lists '../.h/g.c' -g '../.h/*' ../.h
}

@test "braces and commas can be quoted" {
    touch '{a}' 'a,b' 'a}'
    lists '{a}' -g '\{a\}'
    lists 'a,b {a}' -g '{a[,]b,[{]a*}'
    lists 'a}' -g 'a}'
}

@test "a malformed glob or type is refused by name" {
    for glob in '*.{c' '[a' '[[:nope:]]' "a\\" "$(printf '{a,b}%.0s' {1..40})"; do
        run kmpgrep -r -g "$glob" x
        expect_error 'bad glob'
    done
    run kmpgrep -r -t nope x
    expect_error 'nope: unknown file type'
    run kmpgrep -r --type-add nope x
    expect_error 'nope: --type-add takes'
    run kmpgrep -r --type-add 'a:include:c,nope' x
    expect_error 'unknown file type'
    run kmpgrep -r --type-add 'a:*.{c' -t a x
    expect_error '*.{c: bad glob'
}

@test "types choose by name, and can be added to" {
    lists 'b.py' -t py
    lists 'Makefile b.py' -t py -t make
    lists '.dot B.PY Makefile b.py' --type-not=c
    lists '.h/g.c a.c d/c.c d/e/f.c' -t c --type-not=h
    lists '.dot B.PY' --type-not=all
    lists 'B.PY b.py' -t py --type-add 'py:*.{PY,Py}'
    lists 'Makefile b.py' --type-add mine:include:py,make -t mine
    run kmpgrep --type-add 'aa:*.b' --type-add 'aa:*.a' --type-list
    [[ ${lines[0]} == 'aa: *.a, *.b' && $output == *$'\npy: *.py, *.pyi\n'* ]]
}

@test "every filter narrows, and none touches a file that is named" {
    lists 'a.h' -t c -g 'a*' --exclude='*.c'
    lists 'a.c d/c.c d/e/f.c' --no-hidden -g '*.c'
    lists '.dot .h/g.c' --no-hidden -t c -g '!.dot' -g '!.h' .dot .h
    lists 'a.c' --max-filesize=1 --max-depth=0 a.c d
}

@test "--max-depth and --max-filesize limit the walk" {
    lists 'B.PY Makefile a.c a.h b.py' --max-depth=1 --no-hidden
    lists 'd/c.c d/e/f.c' --max-depth=2 d
    echo xx >d/large
    lists 'd/c.c d/e/f.c' --max-filesize=2 d
    lists 'd/c.c d/e/f.c d/large' --max-filesize=3 d
}

@test "--one-file-system stays on the operand's" {
    unshare -rm true 2>/dev/null || skip "cannot mount here"
    run unshare -rm sh -c 'mount -t tmpfs none d/e && echo x >d/e/new &&
        kmpgrep -rl x d && kmpgrep -rl --one-file-system x d d/e/'
    expect 0 d/c.c d/e/new d/c.c d/e/new
    run unshare -rm sh -c 'mount -t tmpfs none d/e && echo x >d/e/new && kmpgrep -rl --one-file-system x d'
    expect 0 d/c.c
}

@test "a file that is mounted over a FIFO is searched" {
    unshare -rm true 2>/dev/null || skip "cannot mount here"
    mkfifo d/e/fifo
    run unshare -rm sh -c 'mount --bind a.c d/e/fifo && kmpgrep -rl x d/e'
    expect 0 d/e/f.c d/e/fifo
}

@test "a listing may call a file a directory, or give no types" {
    require cc
    require_plain_build
    cc -D_GNU_SOURCE -shared -fPIC -o .h/types.so "$SOURCE_DIR/tests/data/false_types.c" -ldl ||
        skip "cannot build it"
    mkfifo d/fifo && ln -s ../a.c d/link && touch d/x.h
    for type in 0 4; do
        LISTED_TYPE=$type LD_PRELOAD=$PWD/.h/types.so run "$KMPGREP" -rc --exclude='*.h' x d
        expect 0 d/c.c:1 d/e/f.c:1
    done
    LISTED_TYPE=10 LD_PRELOAD=$PWD/.h/types.so run "$KMPGREP" -rc --no-hints x d
    expect 1
}

@test "with --archives, an archive passes the filters unless one names it" {
    require tar
    built_with ARCHIVE || skip "built without libarchive"
    tar -cf - b.py | tee a.zip b.TAR.GZ >c.gz
    lists 'a.zip{b.py} b.TAR.GZ{b.py} b.py' --archives -t py
    lists 'a.zip{b.py} b.TAR.GZ{b.py} b.py' --archives --include='*.py'
    lists 'b.TAR.GZ{b.py} b.py' --archives -g '*.py' -g '!*.zip'
    lists 'b.TAR.GZ{b.py} b.py' --archives --include='*.py' --exclude='*.zip'
    lists 'a.zip{b.py}' --archives --include='*.py' a.zip c.gz
}

@test "text does not pass the filters by an archive's suffix" {
    require tar
    built_with ARCHIVE || skip "built without libarchive"
    echo x >notes.a
    ln notes.a linked.py
    tar -cf all.tar notes.a linked.py
    lists 'all.tar{linked.py} b.py linked.py' --archives -t py
    lists '' --archives --include='*.py' notes.a
    lists 'all.tar{notes.a} notes.a' --archives -g '*.a'
}

@test "an archive's members are judged as if it had been unpacked" {
    require tar
    built_with ARCHIVE || skip "built without libarchive"
    tar -cf all.tar ./a.c ./a.h ./.h/g.c ./d/c.c ./d/e/f.c
    lists 'all.tar{./a.c} all.tar{./d/c.c}' --archives --no-hidden -g '*.c' --exclude-dir=e all.tar
    lists 'all.tar{./d/c.c}' --archives -g 'd/*.c' all.tar
    lists 'all.tar{./a.h}' --archives -t h --exclude='d*' all.tar
}

@test "--files-from names the files, and an empty list names none" {
    run kmpgrep --files-from=- x < <(printf 'a.h\0d/c.c\0')
    expect 0 a.h:x d/c.c:x
    run kmpgrep -r --no-hints --files-from=/dev/null x <<<x
    expect 1
}
