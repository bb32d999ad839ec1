complete -c kg --wraps kmpgrep
