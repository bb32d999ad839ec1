#!/usr/bin/env bats
# Patterns that lie inside each other. match_test counts the steps that they take.

load helpers

# ladder REFRAIN: "a", and then "a" with the refrain after it once, twice and so on; 300 in all.
ladder() {
    awk -v refrain="$1" 'BEGIN { for (s = "a"; n++ < 300; s = s refrain) print s }'
}

# run_of REFRAIN COUNT: a line of that many.
run_of() {
    awk -v refrain="$1" -v count="$2" 'BEGIN { while (count--) printf "%s", refrain; print "" }'
}

@test "a run of one letter is cut into the longest patterns" {
    ladder a >p
    run_of a 90007 >f
    [[ $(kmpgrep -c -f p f) == 301 ]]
    [[ $(kmpgrep -ci -f p f) == 301 ]]
    [[ $(kmpgrep -o -f p f | tail -n 1) == aaaaaaa ]]
}

@test "-w and -x refuse what lies inside a longer run" {
    ladder a >p
    { run_of a 301 && run_of a 300 && run_of a 40000 && run_of a 1; } >f
    [[ $(kmpgrep --count-lines -w -f p f) == 2 ]]
    [[ $(kmpgrep -nx -f p f | cut -d: -f1 | xargs) == '2 4' ]]
}

@test "-w takes the longest run of words" {
    ladder ' a' >p
    run_of 'a ' 30001 >f
    [[ $(kmpgrep -cw -f p f) == 101 ]]
}

@test "--overlap counts every pattern at every start" {
    ladder a >p
    run_of a 20000 >f
    [[ $(kmpgrep -c --overlap -f p f) == $((300 * 20001 - 300 * 301 / 2)) ]]
    kmpgrep --count-each --overlap -f p f | cut -f1 | diff - <(seq 20000 -1 19701)
}
