# Completion of kmpgrep and kg for bash. It does not need the bash-completion package.

_kmpgrep_options='
    -e -f -i -S -w -x -F -v -m -r -R -t -g -d -D -U -a -I -z -c -l -L -o -q -n -N -b -C -A -B -H
    -h -M -T -Z -j -s -V
    --regexp= --file= --ignore-case --smart-case --no-ignore-case --case-sensitive
    --ignore-accents --word-regexp --line-regexp --line-start --line-end --multiline --trim --hex
    --fixed-strings --invert-match --and= --not= --max-count= --range= --project --recursive
    --dereference-recursive --gitignore --no-gitignore --type= --type-not= --type-add= --type-list
    --glob= --iglob= --include= --exclude= --exclude-from= --exclude-dir= --no-hidden --hidden
    --max-depth= --max-filesize= --one-file-system --files --files-from= --directories= --devices=
    --since= --until= --time-format= --sorted --last= --records --strip-ansi --archives
    --encoding= --binary --text --binary-files= --null-data --count --count-lines --count-each
    --total --files-with-matches --files-without-match --only-matching --window= --offsets
    --overlap --quiet --line-number --no-line-number --column --byte-offset --context=
    --after-context= --before-context= --group-separator= --no-group-separator --with-filename
    --no-filename --heading --no-heading --label= --max-columns= --initial-tab --color --hyperlink
    --json --vimgrep --null --line-buffered --compare --time-limit= --explain --trace --threads=
    --simd= --mmap --no-mmap --block-size= --max-line-size= --no-messages --no-hints --stats
    --debug --progress --version --help'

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
    --records=) _kmpgrep_offer "$word" -W 'time indent blank prefix:' ;;
    --hyperlink=) _kmpgrep_offer "$word" -W 'file vscode' ;;
    --since= | --until=) _kmpgrep_offer "$word" -W 'today yesterday' ;;
    -t | --type= | --type-not=)
        _kmpgrep_offer "$word" -W "$(kmpgrep --type-list 2>/dev/null | cut -d: -f1)"
        ;;
    --encoding=)
        _kmpgrep_offer "$(tr '[:lower:]' '[:upper:]' <<<"$word")" \
            -W "$(iconv -l 2>/dev/null | tr -cs '[:alnum:]._:-' ' ')"
        ;;
    --file= | --files-from= | --exclude-from= | --exclude-dir=) return 1 ;;
    -[egmjABCM] | --*=) ;;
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

complete -o default -F _kmpgrep kmpgrep kg
