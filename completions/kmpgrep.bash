# Completion of kmpgrep for bash. It does not need the bash-completion package.

_kmpgrep_options='
    -e -f -i -w -v -r -n -o -c -l -C -F -x -m -L -q -A -B -b -H -h -T -Z -R -d -D -U -a -I -z -j
    -s -V
    --regexp= --file= --ignore-case --word-regexp --invert-match --recursive --line-number
    --only-matching --count --files-with-matches --context= --fixed-strings --line-regexp --and=
    --not= --max-count= --range= --overlap --hex --no-ignore-case --count-lines --count-each
    --total --offsets --window= --json --vimgrep --files-without-match --quiet --after-context=
    --before-context= --group-separator= --no-group-separator --byte-offset --column
    --with-filename --no-filename --label= --initial-tab --null --color --line-buffered
    --dereference-recursive --include= --exclude= --exclude-from= --exclude-dir= --directories=
    --devices= --encoding= --binary --text --binary-files= --null-data --compare --time-limit=
    --explain --trace --threads= --simd= --mmap --no-mmap --block-size= --max-line-size=
    --no-messages --stats --progress --version --help'

_kmpgrep_engines='
    kmpgrep naive mp kmp kmp-sentinel kmp-native boyer-moore horspool sunday rabin-karp
    shift-and shift-or bdm bndm blim aho-corasick commentz-walter wu-manber sbdm sbom memmem
    pcre2 pcre2-jit'

# _kmpgrep_offer WORD COMPGEN-ARGUMENT...
_kmpgrep_offer() {
    local candidate
    while IFS= read -r candidate; do
        COMPREPLY+=("$candidate")
    done < <(compgen "${@:2}" -- "$1")
}

# _kmpgrep_offer_values OPTION WORD: fails unless WORD is the option's value and is not a file.
_kmpgrep_offer_values() {
    local word=$2
    case $1 in
    --color= | --colour= | --progress=) _kmpgrep_offer "$word" -W 'never auto always' ;;
    --compare=) _kmpgrep_offer "${word##*,}" -P "${word%"${word##*,}"}" -W "$_kmpgrep_engines" ;;
    -d | --directories=) _kmpgrep_offer "$word" -W 'read skip recurse' ;;
    -D | --devices=) _kmpgrep_offer "$word" -W 'read skip' ;;
    --binary-files=) _kmpgrep_offer "$word" -W 'binary text without-match' ;;
    --simd=) _kmpgrep_offer "$word" -W 'auto avx512 avx2 sse2 neon none' ;;
    --encoding=)
        _kmpgrep_offer "$(tr '[:lower:]' '[:upper:]' <<<"$word")" \
            -W "$(iconv -l 2>/dev/null | tr -cs '[:alnum:]._:-' ' ')"
        ;;
    --file= | --exclude-from= | --exclude-dir=) return 1 ;;
    -[emjABC] | --*=) ;;
    *) return 1 ;;
    esac
}

_kmpgrep() {
    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]}
    COMPREPLY=()

    # bash makes a word of the equals sign. Put it back on the option, which also gets one if its
    # value is a separate word.
    if [[ $word == = ]]; then
        option+='=' word=''
    elif [[ $option == = ]]; then
        option=${COMP_WORDS[COMP_CWORD - 2]}=
    elif [[ $_kmpgrep_options == *" $option="* ]]; then
        option+='='
    fi

    [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *' -- '* ]] && return
    if _kmpgrep_offer_values "$option" "$word"; then
        compopt +o default 2>/dev/null
    elif [[ $word == -* ]]; then
        _kmpgrep_offer "$word" -W "$_kmpgrep_options"
        [[ ${COMPREPLY[0]-} == *= ]] && compopt -o nospace 2>/dev/null
    fi
    return 0
}

complete -o default -F _kmpgrep kmpgrep
