#!/usr/bin/env bats
# Each hint names a cure, and the cure finds the text. Where there is no cause, there is no hint.

load helpers

# hinted TEXT ARGUMENT...: the search gives one hint, which holds the text, and is otherwise as it
# would be without. Leaves the hint in $hint.
hinted() {
    local wanted=$1 out=$BATS_TEST_TMPDIR.out plain_status=0 hinted_status=0
    shift
    kmpgrep --no-hints "$@" >"$out.plain" 2>"$out.err" || plain_status=$?
    kmpgrep "$@" >"$out" 2>"$out.hints" || hinted_status=$?
    hint=$(grep -a 'hint: ' "$out.hints" || true)
    echo "kmpgrep $*: $hint"
    [[ $hint == *"$wanted"* && $hint != *$'\n'* && $plain_status == "$hinted_status" ]]
    cmp "$out.plain" "$out"
    [[ $(<"$out.err") != *hint:* ]]
}

# unhinted ARGUMENT...
unhinted() {
    local said
    said=$(kmpgrep "$@" 2>&1 >"$BATS_TEST_TMPDIR.out" || true)
    echo "kmpgrep $*: $said"
    [[ -z $said ]]
}

# follow_hint ARGUMENT...: searches again, with what the hint said to try.
follow_hint() {
    local -a cure
    eval "cure=(${hint##*; try })"
    run kmpgrep "${cure[@]}" "$@"
}

# More than the first and last bytes that a hint goes by.
filler() {
    seq -f 'step %g' 25000
}

# save ENCODING: converts from UTF-8 into the file f, or skips the test.
save() {
    iconv -f UTF-8 -t "$1" >f 2>/dev/null || skip "iconv lacks $1"
    kmpgrep --encoding="$1" -q '' f || skip "this build's iconv lacks $1"
}

@test "UTF-16 and UTF-32 without a mark, in a file, a pipe or a compressed file" {
    for encoding in utf-16le utf-16be utf-32le utf-32be; do
        for text in 'Debian Running' 'один два' '晚上 好'; do
            save $encoding < <(printf '%s\r\n' "$text")
            hinted "--encoding=$encoding" "${text#* }" f
            follow_hint -o "${text#* }" f
            expect 0 "${text#* }"
        done
    done
    run sh -c 'cat f | kmpgrep 好'
    [[ $output == *--encoding=utf-32be ]]
    built_with ISAL || built_with ZLIB || return 0
    gzip f
    hinted --encoding=utf-32be 好 f.gz
}

@test "an older encoding is named by finding the pattern in it" {
    while read -r encoding text; do
        save "$encoding" < <(echo "$text")
        hinted --encoding= "${text#* }" f
        follow_hint "${text#* }" f
        expect 0 "$text"
    done <<'END'
CP1252 un café
CP850 un café
MACINTOSH un café
CP1250 miasto Łódź
ISO-8859-2 wielki Śląsk
CP1251 добрый день
KOI8-R добрый день
CP1253 καλή μέρα
CP932 今日は こんにちは
EUC-JP 今日は 日本語
GBK 字符串 匹配
BIG5 字串 搜尋
EUC-KR 안녕 하세요
END
    save KOI8-R < <(echo 'Добрый День')
    hinted koi8-r -i день f
}

@test "an older encoding is named even if an ASCII pattern matched, and is seen in the tail" {
    printf 'tea\ncaf\351\n' >f
    hinted --encoding=cp1252 -e tea -e café f
    hinted --encoding=cp1252 -v café f
    unhinted tea f
    unhinted absent f
    { filler && printf 'caf\351\n'; } >f
    hinted --encoding=cp1252 café f
}

@test "a stray byte does not make UTF-8 another encoding" {
    printf 'été à Nîmes \377\n' >f
    unhinted café f
    { filler | sed 's/$/ 字符/'; } >f
    unhinted 匹配 f
}

@test "UTF-16 and 8-bit text in one file, either way round" {
    wide() { printf '%s\r\n' "$1" | iconv -t UTF-16LE; }
    { echo begin && wide 'ERROR disk'; } >even
    { echo begin1 && wide 'ERROR disk'; } >odd
    { filler && wide 'ERROR disk'; } >long
    { printf '\377\376' && wide begin && echo 'ERROR disk'; } >marked
    { printf '\377\376' && wide begin && printf 'ERROR disk\r\n' && wide end; } >between
    { printf '\377\376' && wide "$(filler)" && echo 'ERROR disk'; } >marked_long
    for file in even odd long marked between marked_long; do
        hinted 'mixes UTF-16' ERROR $file
        [[ $hint != *--encoding* && $hint == *"tr -d '\\000\\376\\377'"* ]]
        [[ $(LC_ALL=C tr -d '\000\376\377' <$file | kmpgrep -c ERROR) == 1 ]]
    done
    run sh -c 'cat marked | kmpgrep ERROR'
    [[ $output == *'mixes UTF-16'* ]]
}

@test "Chinese and Japanese in UTF-16 are not taken for 8-bit text" {
    save UTF-16LE < <(printf '\357\273\277晚上晚上\r\nあいうえおかきくけこさしすせそたち上つてと\n晚上')
    unhinted absent f
}

@test "an archive, and a file that is compressed twice" {
    require tar gzip
    built_with ISAL || built_with ZLIB || skip "built without gzip"
    seq -f 'ERROR %g' 200 | gzip >log.gz
    tar cf logs.tar log.gz
    gzip -c log.gz >twice.gz
    for file in logs.tar twice.gz; do
        hinted --archives 'ERROR 177' $file
        unhinted -U 'ERROR 177' $file
        kmpgrep --archives -q k <<<k 2>/dev/null || continue
        follow_hint -h 'ERROR 177' $file
        expect 0 'ERROR 177'
        unhinted --archives absent $file
    done
}

@test "the last volume of a split zip" {
    require zip
    require 7z
    { seq 60000 && echo 'the needle'; } >f
    zip -qm -s 64k split.zip f
    hinted '7z x' 'the needle' split.zip
    7z x split.zip >/dev/null
    kmpgrep -q 'the needle' f
}

@test "a regular expression is spelt out in flags that select what grep -E does" {
    printf '%s\n' 'ERROR a.c' 'no ERROR' 'WARN disk is full' '' "it's [ok]" ERROR WARNING >f
    for pattern in 'ERROR|WARN' '^ERROR' 'ERROR$' '^ERROR$' '^$' 'WARN.*full' '.*disk' 'a\.c' \
        "it's \\[ok\\]" '\bWARN\b'; do
        hinted 'fixed string' "$pattern" f
        follow_hint f
        expect 0 "$(grep -E "$pattern" f)"
    done
    hinted "-e 'ERROR' -e 'WARN'" 'ERROR\|WARN' f
    hinted --line-start -v '^ERROR' f
    follow_hint -v f
    expect 0 "$(grep -v '^ERROR' f)"
}

@test "an expression that no flags can say is only named" {
    echo 'ERROR 42' >f
    for pattern in '\d+' 'ERROR [0-9]' '[[:digit:]]' '(a|b)c' '^a|^b' 'a+.*b' '[Ee]rr' '[^ ]+' '\<E' 'E.+2+'; do
        hinted 'fixed string' "$pattern" f
        [[ $hint != *'; try '* ]]
    done
}

@test "code is not a regular expression" {
    echo text >f
    # shellcheck disable=SC2016
    for pattern in 'a[0]' 'a[i-1]' '*p' '$HOME' '$$' 'a || b' 'a||b' 'a | b' 'x|=1' 'foo.bar(' \
        '%.*s' '*.*' 'java.util.*;' 'C:\data\bin' '\n' '^=' 'a ^ b' "'|'" 'c++' 'why?' '[^1]' '1.+x' 'a[ij]'; do
        unhinted -e "$pattern" f
    done
}

@test "a pattern that matches as it stands is not a regular expression" {
    echo 'a|b' >f
    echo other >g
    unhinted 'a|b' g f
    unhinted -v 'a|b' g f
    hinted 'fixed string' 'x|y' g f
}

@test "escape sequences, only where they hide the pattern or might" {
    printf '\033]0;title\a\033[1;31mERROR\033(B\033[m disk\n' >f
    hinted --strip-ansi 'ERROR disk' f
    follow_hint 'ERROR disk' f
    expect 0 'ERROR disk'
    hinted --strip-ansi -i --line-start error f
    unhinted -x ERROR f
    unhinted absent f
    unhinted --strip-ansi absent f
    { cat f && filler && printf 'a\033[0mb\n' && filler; } >long
    hinted --strip-ansi ab long
}

@test "the tail of a pipe or compressed file is as long as a stored file's" {
    { filler && printf 'red \033[1malert\n' && seq 15000; } >f
    [[ $(kmpgrep 'red alert' < <(cat f) 2>&1) == *--strip-ansi ]]
    [[ $(kmpgrep --block-size=1000 'red alert' < <(cat f) 2>&1) == *--strip-ansi ]]
    { printf '\377\376' && filler | iconv -t utf-16le && echo 'a late line of narrow text'; } >mixed
    [[ $(kmpgrep 'late line' < <(cat mixed) 2>&1) == *'mixes UTF-16'* ]]
    built_with ISAL || built_with ZLIB || return 0
    gzip f mixed
    hinted --strip-ansi 'red alert' f.gz
    hinted 'mixes UTF-16' 'late line' mixed.gz
}

@test "text that was converted to UTF-8 twice" {
    for pair in 'cp1252 café' "cp1252 don’t" 'latin1 строка'; do
        echo "a ${pair#* } b" | iconv -f "${pair% *}" -t utf-8 >f
        hinted "iconv -c -f utf-8 -t ${pair% *} " "${pair#* }" f
        [[ $(iconv -c -f utf-8 -t "${pair% *}" f | kmpgrep "${pair#* }") == "a ${pair#* } b" ]]
        unhinted thé f
    done
    echo 'SÃO PAULO, cafe' >f
    unhinted café f
}

@test "a manual page's bold letters" {
    printf 'N\bNA\bAM\bME\bE\n' >f
    hinted 'col -bx' NAME f
    unhinted absent f
    require col
    [[ $(col -bx <f | kmpgrep NAME) == NAME ]]
}

@test "letters that are composed on one side only" {
    kmpgrep --ignore-accents -q k <<<k 2>/dev/null || skip "without utf8proc"
    for pair in $'café cafe\xcc\x81' $'が か\xe3\x82\x99' $'가 \xe1\x84\x80\xe1\x85\xa1'; do
        for spellings in "$pair" "${pair#* } ${pair% *}"; do
            echo "${spellings% *}" >f
            hinted --ignore-accents "${spellings#* }" f
            follow_hint "${spellings#* }" f
            expect 0 "${spellings% *}"
            unhinted thé f
        done
    done
}

@test "one of several patterns is lost to its accents" {
    kmpgrep --ignore-accents -q k <<<k 2>/dev/null || skip "without utf8proc"
    printf 'tea\ncafe\314\201\n' >f
    hinted --ignore-accents -e tea -e café f
    follow_hint -c -e tea -e café f
    expect 0 2
    echo café >>f
    unhinted -e tea -e café f
}

@test "signs that only look alike, in the text or in the pattern" {
    local text=$'Ann\302\240Lee didn\342\200\231t pay 5-6 A17'
    echo "$text" >f
    for pattern in 'Ann Lee' "Ann Lee didn't" $'5\342\200\2236' $'A17\r' $'\342\200\213A17'; do
        hinted "try -e \$'" "$pattern" f
        follow_hint f
        expect 0 "$text"
    done
    hinted 'no-break space' -e pay -e 'Ann Lee' f
    unhinted 'Ann Smith' f
    unhinted -x 'Ann Lee' f
}

@test "a pattern that starts with a byte-order mark" {
    printf '\357\273\277id,name\n' >f
    for pattern in $'\357\273\277' $'\357\273\277id'; do
        hinted -U "$pattern" f
        follow_hint -c "$pattern" f
        expect 0 1
    done
    echo id,name >f
    hinted 'byte-order mark' $'\357\273\277id' f
    [[ $hint != *'; try -U'* ]]
    unhinted $'\357\273\277' f
}

@test "a backslash in Shift_JIS" {
    save CP932 < <(echo 'C:\表\log')
    [[ $(kmpgrep --encoding=shift_jis C: f) == *¥* ]] || skip "this Shift_JIS has a backslash"
    hinted cp932 --encoding=shift_jis '\log' f
    follow_hint '\log' f
    expect 0 'C:\表\log'
    unhinted --encoding=shift_jis '\absent' f
}

@test "lines that end in CR alone, whatever matched" {
    printf 'ann\rbob\rcid\r' >f
    hinted "tr '\\r' '\\n'" -n bob f
    [[ $(tr '\r' '\n' <f | kmpgrep -n bob) == 2:bob ]]
    hinted CR -x bob f
    unhinted -U bob f
    unhinted -z bob f
    printf 'fetching\n10%%\r50%%\rdone\r\n' >f
    unhinted 'done' f
}

@test "no file was searched" {
    mkdir -p tree/src/deep links
    echo needle >tree/src/deep/a.c
    ln -s ../tree/src/deep/a.c links/a.c
    hinted '-g does' -r --include='*.{c,h}' needle tree
    kmpgrep -rq -g '*.{c,h}' needle tree
    hinted --exclude-dir -r --exclude-dir=src needle tree
    hinted --glob -r -g '*.h' needle tree
    hinted --type -r -t py needle tree
    hinted --max-depth -r --max-depth=1 needle tree
    hinted --max-filesize -r --max-filesize=2 needle tree
    hinted -R -r needle links
    kmpgrep -Rq needle links
    echo '*.c' >tree/src/.ignore
    hinted --no-gitignore -r --gitignore --no-hidden needle tree
    kmpgrep -rq --gitignore --no-hidden --no-gitignore needle tree
    unhinted -r --include='*.c' absent tree
}

@test "--project searched an empty pipe" {
    echo needle >a.c
    run sh -c ': | kmpgrep --project needle'
    [[ $status == 1 && $output == *'standard input'*'name .'* ]]
    : | kmpgrep --project -q needle .
}

@test "a binary file and a directory name their cures" {
    printf '\0\nERROR one\n' >f
    hinted ' -a' ERROR f
    [[ $(kmpgrep -a ERROR f) == 'ERROR one' ]]
    hinted ' -r' ERROR .
}

@test "a tree gets three hints at most, the proven first, and none if a line was selected" {
    mkdir tree
    for name in c b a; do
        printf 'un \033[1mcafé\n' >tree/colour_$name
        printf 'un caf\351\n' >tree/latin_$name
        echo 'other words' | iconv -t UTF-16LE >tree/wide_$name
        printf 'un cafe\314\201\n' >tree/mac_$name
    done
    for threads in 1 4; do
        run kmpgrep -j$threads -r 'un café' tree
        [[ $status == 1 && ${#lines[@]} == 3 && $output == *latin_a* && $output == *colour_a* ]]
    done
    echo 'un café' >tree/plain
    unhinted -r 'un café' tree
}

@test "the late files of a large tree are still glanced at" {
    mkdir tree
    for i in {100..200}; do echo text >"tree/$i"; done
    echo 'a needle' | iconv -t UTF-16LE >tree/late
    hinted tree/late -r needle tree
    unhinted -r absent tree
    { filler && printf 'a\033[mb\n'; } | tee tree/162a >tree/162b
    for threads in 1 4; do
        hinted tree/162a -j$threads -r ab tree
    done
    mv tree/162a tree/163a && mv tree/162b tree/163b
    unhinted -j4 -r ab tree
}

@test "programs, noise, images and PDFs draw no hint" {
    seq 30000 | gzip | tail -c +100 >noise
    printf '%%PDF-1.4\r%%\342\343\317\323\r1 0 obj\r<</Title(\376\377\0T\0i\0t\0l\0e)>>\r' >a.pdf
    printf 'P4\n16 2\n\377\376\374\370' >a.pbm
    printf 'File: a.info, Node: Index\n\n\0\b[index\0\b]\n* Menu:\n' >a.info
    printf 'one\0two\0three\0' >records
    for pattern in an_absent_word absént; do
        unhinted $pattern noise a.info a.pdf a.pbm records "$(command -v bash)"
    done
}

@test "-s, -q, -F and --no-hints silence every hint" {
    printf '\033[31mERROR\033[0m a|b\n' >f
    hinted --strip-ansi 'ERROR a|b' f
    for flag in -s -q -F --no-hints; do
        unhinted $flag 'ERROR a|b' f
        unhinted $flag '^x' f
        unhinted $flag -r --include=none x .
    done
}
