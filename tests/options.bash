# The option table, as the program itself shows it, for the tests that hold other files against it.

# Each spelling in --help, one a line: -e, --regexp=PATTERN, --color[=WHEN].
listed_options() {
    kmpgrep --help | grep -Eo '^ +(-[[:alpha:]],? )?(--[^ ]+)?' | grep -o -e '-[^ ,]*'
}

# A line for each option that takes one of a few words: the option, then the words.
listed_words() {
    kmpgrep --help | sed -En 's/^.* (--[a-z-]+)\[?=.*: (.*) or ([a-z-]+)$/\1 \2 \3/p' | tr -d ,
}

# The engines of --compare, on one line.
listed_engines() {
    kmpgrep --compare=unheard-of k /dev/null 2>&1 | sed -n 's/.*\(kmpgrep,* naive\)/\1/p' | tr -d ,
}
