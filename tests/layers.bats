#!/usr/bin/env bats
# The walls between the modules.

load helpers

# includes MODULE: the other modules whose headers it includes.
includes() {
    grep -rhoE '^#include "[a-z]+/' "$SOURCE_DIR/src/$1" | cut -d '"' -f 2 | tr -d / |
        grep -vx "$1" | sort -u | xargs
}

@test "the matcher, the input and the output know only the base" {
    [[ $(includes base) == '' ]]
    for module in match input output tree; do
        [[ $(includes $module) == base ]]
    done
}

@test "the search knows neither the command line nor comparison mode" {
    [[ $(includes search) == 'base input match output tree' ]]
}

@test "only comparison mode uses PCRE2" {
    [[ $(cd "$SOURCE_DIR/src" && grep -rl '<pcre2.h>' .) == ./compare/engines/pcre2.c ]]
}
