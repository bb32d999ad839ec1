#!/usr/bin/env bats
# A line's time is the one that its logger wrote, or kmpgrep says that it cannot tell.

load helpers

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    export TZ=UTC
}

# Prints each line that, alone in a log, is not read as 2026-03-01T14:00:05Z without a word.
misread() {
    for line; do
        echo "$line" | kmpgrep -q --since=@1772373605 --until=@1772373606 '' 2>&1 || echo "$line"
    done
}

@test "any spelling that can mean only one thing is read" {
    run misread '2026-03-01 02:00:05 PM x' 'Sun Mar  1 02:00:05 PM UTC 2026 x' 'mar 1, 2026 2:00:05 pm x' \
        '01-Mar-2026 14:00:05.250 x' '1:M 01 Mar 2026 14:00:05.250 * x' ' 1 Mar 2026 14:00:05 x' \
        'Sun, 01 Mar 2026 14:00:05 GMT' 'Mar  1 14:00:05 2026 x' 'Mar-01-26 14:00:05 x' '2026 Mar  1 14:00:05 x' \
        '2026.03.01 14:00:05 x' '2026-03-01-14.00.05.250 x' '2026/3/1 - 14:00:05 x' '2026:03:01-14:00:05: x' \
        20260301T140005Z 20260301140005 '20260301-14:0:5:25|x' $'2026-03-01\t14:00:05\tx' '2026-060T14:00:05 x' \
        '14:00:05.250 UTC Sun Mar 1 2026 x' '00:00:07 2026-03-01 14:00:05 x' '{"date":"2026-03-01","time":"14:00:05"}' \
        'date=2026-03-01 time=14:00:05 x=1' 'old.log.2020-01-01_00:00:00 2026-03-01 14:00:05 x' \
        '1772373605.250 x' '1772373605250 x' '[1772373605] x' '#+1772373605' '@4000000069a4466f0ee6b280 x' \
        'type=SYSCALL msg=audit(1772373605.250:17): x' '1234567890 2026-03-01 14:00:05 x' \
        "$(printf '%0490d' 0 | tr 0 y) 2026-03-01T23:00:05+09:00 x"
    [ "$output" = "" ]
}

@test "a zone is read by its name or offset, and a message is not taken for one" {
    TZ=JST-9 run misread '2026-03-01 14:00:05.127 GMT [1] x' '2026-03-01 11:00:05.127 -03 [1] x' \
        '2026-03-01 06:00:05 PST x' '2026-03-01 23:00:05 JST x' 'Sun Mar  1 11:00:05 -03 2026 x' \
        '2026-03-01 15:00:05 GMT+1 x' '[CET Mar  1 15:00:05 2026] x' \
        '2026-03-01 23:00:05 POST /' '2026-03-01 23:00:05 -12 degrees' '2026-03-01 23:00:05 EST-1 up'
    [ "$output" = "" ]
    TZ=CST-8 run misread '2026-03-01 22:00:05 CST x'
    [ "$output" = "" ]
}

@test "a zone of several meanings is local time, with one warning" {
    printf '2026-03-01 14:00:0%s CST k\n' 5 6 >f
    run --separate-stderr -0 kmpgrep -c --since=@1772373606 k f
    [ "$output" = 1 ]
    [[ $stderr == *"'2026-03-01 14:00:05 CST'"*TZ* && $stderr != *$'\n'* ]]
}

@test "a TZ that is no zone is refused" {
    echo '2026-03-01 14:00:05 k' >f
    for zone in Tokyo America/Argentina zone.tab "$PWD/f"; do
        TZ=$zone run -2 kmpgrep --since=2026-03-01 k f
        [[ $output == *"is not installed"* ]]
    done
    for zone in '' UTC EST5EDT '<+03>-3'; do
        TZ=$zone run -0 kmpgrep --since=2026-03-01 k f
    done
}

@test "JSON and logfmt are read by their time key" {
    run misread '{"level":50,"time":1772373605000,"msg":"x"}' '{"ts":1.772373605e9}' \
        '{"user":{"time":"2020-01-01T00:00:00Z"},"eventTime":"2026-03-01T14:00:05Z"}' \
        '{"date":"2020-01-01T00:00:00Z","time":0.25,"@timestamp":"2026-03-01T15:00:05\u002B01:00"}' \
        '{"time_local":"01\/Mar\/2026:14:00:05 +0000"}' '{"when":"2026-03-01T14:00:05Z"}' \
        'msg="until 2020-01-01 00:00:00" time=2026-03-01T14:00:05Z' 'app.log:{"ts":1772373605}'
    [ "$output" = "" ]
    echo '{"ts":1500000000,"a":{"when":1772373605}}' >f
    run -0 kmpgrep --time-format=key:a.when --since=2026-03-01 when f
    run -2 kmpgrep --since=2026-03-01 when <<<'{"when":1772373605}'
    [[ $output == *--time-format=key:* ]]
}

@test "a JSON line of any length and depth is read without being held" {
    {
        printf '{"k":'
        head -c 3000000 /dev/zero | tr '\0' '['
        head -c 3000000 /dev/zero | tr '\0' ']'
        printf ',"ts":1772373605}\n{"k":1,"ts":1500000000}\n'
    } >f
    for mode in --line-number --records; do
        [ "$(kmpgrep $mode --count-lines --since=2026-01-01 k f)" = 1 ]
        [ "$(kmpgrep $mode --count-lines --max-line-size=1M --since=2026-01-01 k < <(cat f))" = 1 ]
    done
}

@test "a date in a message does not date its line, start a record or draw a warning" {
    printf '%s\n' '2026-03-01 10:01:00,000 ERROR job until 2020-01-01 00:00:00' 'Traceback:' \
        'ValueError: expired at 2025-01-01 00:00:00' "AND day > '2025-01-01 00:00:00'" \
        'Last-Modified: Wed, 01 Jan 2025 00:00:00 GMT' 'java.io.IOException: port 10:20' \
        '-rw-r--r-- 1 root root 12 2025-01-01 10:00 file' '00:00:05 elapsed' 'took 01:02:03' \
        'deadline 2020-01-01 00:00:00 missed' 'Range: 2026-02-01 00:00:00 - 2026-02-02 00:00:00' \
        '/var/log/app-2026-01-01T00:00:00.log' '20260101_000000.tar.gz written' '- 2026-01-01T00:00:00Z' \
        '(1, 2026-01-01 00:00:00, 5),' 'Expected [2026-01-01T00:00:00] got [x]' \
        'срок истёк 2026-01-01 00:00:00' '4021 ? 01:02:03 java' '100 1234 0:00:01 0:00:01 --:--:--' >f
    [ "$(kmpgrep --records ERROR f 2>&1)" = "$(cat f)" ]
    [ "$(kmpgrep --since=2026-03-01 '' f 2>&1)" = "$(cat f)" ]
}

@test "a file that mixes the lines of several programs stays right" {
    printf '%s\n' '2026-03-01 10:00:00 a' 'worker: 2026-03-02 10:00:00 started k' '2026-03-01 10:00:01 a' \
        'my app 2026-03-02 10:00:00 INFO k' '2026-03-01 10:00:02 a' '1772445600 k' '2026-03-01 10:00:03 a' \
        '{"k":1,"ts":1772445600}' >f
    [ "$(kmpgrep --since=2026-03-02 '' f 2>&1)" = "$(grep k f)" ]
}

@test "a log that has its times only after words is read by those" {
    printf '%s logged in at 2026-03-0%s 10:00:00\n' alice 1 bob 2 >f
    [ "$(kmpgrep -o --since=2026-03-02 -e alice -e bob f)" = bob ]
    printf 'commit %s\nDate:   Sun Mar %s 10:00:00 2026 +0000\n\n    k\n' a 8 b 1 >f
    [ "$(kmpgrep -n --until=2026-03-02 k f)" = '8:    k' ]

    # A banner does not make it one.
    printf '%s\n' 'Log started at 2026-03-01 09:00:00' '2026-03-01 10:00:00 a' 'k ended at 2020-01-01 00:00:00' >f
    [ "$(kmpgrep -c --since=2026-03-01 k f)" = 1 ]
}

@test "an ambiguous date is refused with each format that fits, and they work" {
    printf '%s\n' '26/03/01 10:00:00 k' '26/03/01 10:00:10 k ends 2027-01-01T00:00:00Z' >f
    for mode in --since=2026-03-01 --records; do
        run -2 kmpgrep $mode k f
        [[ $output == *"--time-format='%d/%m/%y %H:%M:%S' or --time-format='%y/%m/%d %H:%M:%S'" ]]
    done
    for line in '03/13/2026, 2:00:05.25 PM k' '260313 140005 k' '[03.13 14:00:05] k' '13-Mar-26 14:00:05 k' \
        '14:00:05.250 13/03/2026 k'; do
        echo "$line" >f
        touch -d 2026-04-01 f
        run -2 kmpgrep --since=2026-03-01 k f
        hits=0
        while read -r format; do
            kmpgrep -q --time-format="$format" --since='2026-03-13 14:00:05' --until='2026-03-13 14:00:06' k f &&
                hits=$((hits + 1))
        done < <(grep -o "format='[^']*" <<<"$output" | cut -c9-)
        [ "$hits" = 1 ]
    done
}

@test "a selected line under a timestamp that was not read draws one warning" {
    { seq -f '2026-02-01 10:00:%02g ok' 40 && printf '01/03/2026 10:00:0%s denied\n\tcause\n' 1 2; } >f
    for options in denied cause '--records denied' '-j3 --block-size=64 denied'; do
        # shellcheck disable=SC2086
        run -1 kmpgrep --no-hints --since=2026-03-01 $options f
        [[ $output == *"warning: "*"'01/03/2026 10:00:01'"*--time-format* && $output != *$'\n'* ]]
    done
    run -0 kmpgrep -c --since=2026-02-01 ok f
    [ "$output" = 40 ]
    run -0 kmpgrep -c --time-format='%d/%m/%Y %T' --since=2026-02-01 -e ok -e denied f
    [ "$output" = 42 ]
}

@test "a timestamp that gives no record its time draws no warning, in a pipe either" {
    printf '%s\n' '> 2026-03-01 10:00:00 a' '01/03/2026 10:00:00 b' 'some more text' k >f
    run -0 kmpgrep --records='prefix:>' --block-size=8 --since=2026-03-01 k < <(cat f)
    [ "$output" = "$(cat f)" ]
}

@test "colour codes in a timestamp are named" {
    run -2 kmpgrep --since=2020-01-01 k <<<$'\033[32mSep 19 \033[0m\033[33m09:24:04\033[0m k'
    [[ $output == *--strip-ansi ]]
}

@test "--time-format may be repeated, and leaves other files to the known forms" {
    echo '01/03/2026 10:00:00 k' >a
    echo '26.03.01 10:00:00 k' >b
    echo '2026-03-01 10:00:00 k until 01/01/2020 00:00:00' >c
    run -0 kmpgrep -l --time-format='%d/%m/%Y %T' --time-format='%y.%m.%d %T' \
        --since='01/03/2026 10:00:00' --until=2026-03-02 k a b c
    [ "$output" = $'a\nb\nc' ]
}

@test "--sorted warns of disorder in a stream, and reads on" {
    printf '2026-03-01 %s\n' '12:00:00 a' '10:00:00 k' '13:00:00 a' >f
    run --separate-stderr -0 kmpgrep --sorted --until='2026-03-01 11:00' k < <(cat f)
    [[ $output == *10:00:00* && $stderr == *"not sorted by time"* ]]
}

@test "two bare clocks of which the first is the later start yesterday" {
    { date -d 'yesterday 22:00' '+%F %T a' && date -d 'yesterday 23:00' '+%F %T b' && date -d 01:00 '+%F %T c'; } >f
    [ "$(kmpgrep -o --since=22:30 --until=02:00 -e a -e b -e c f | xargs)" = 'b c' ]
}

@test "--debug says which form the timestamps have" {
    run -0 kmpgrep --debug --since=2026-03-01 k <<<'{"k":1,"ts":1772373605}'
    [[ $output == *"'1772373605', the value of the key 'ts'"* ]]
}

@test "a zone that is named by its place is local time, with a warning unless TZ is that place" {
    [[ -e /usr/share/zoneinfo/Europe/Berlin ]] || skip "tzdata is not installed"
    printf '[01-Mar-2026 15:00:0%s Europe/Berlin] PHP k\n' 4 5 >f
    TZ=Europe/Berlin run --separate-stderr -0 kmpgrep -c --since=@1772373605 k f
    [[ $output == 1 && $stderr == '' ]]
    TZ=UTC run --separate-stderr -0 kmpgrep -c --since=@1772373605 k f
    [[ $stderr == *"'01-Mar-2026 15:00:04 Europe/Berlin'"*TZ* ]]

    # The same hour, without the place on the line before.
    printf '2026-03-01 15:00:05 %s k\n' x Asia/Tokyo >f
    TZ=UTC run --separate-stderr -0 kmpgrep -c --since=@1772373605 k f
    [[ $stderr == *Asia/Tokyo* ]]
}

@test "an empty pattern gives every line of an hour, among runs of other hours in any order" {
    for form in '2026-03-01T%02d:%02d:00Z' '[2026-03-01 %02d:%02d:00]' \
        '192.0.2.7 - - [01/Mar/2026:%02d:%02d:00 +0000]' '{"time":"2026-03-01T%02d:%02d:00Z"}'; do
        awk -v form="$form" 'BEGIN {
            srand(1)
            for (n = 1; n <= 4000; n++) {
                if (n == 1 || rand() < 0.95) {
                    hour = n == 1 || rand() < 0.03 ? 12 + int(rand() * 4) : hour
                    line = sprintf(form, hour, n % 60)
                } else {
                    line = "\tat frame " n
                }
                print line >"f"
                if (hour == 14) print n ":" line >"want"
            }
        }'
        TINY_BLOCK=3000
        TZ=UTC every_mode kmpgrep -n --since=2026-03-01T14:00Z --until=2026-03-01T15:00Z '' f | cmp - want
    done
}
