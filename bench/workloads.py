"""The rows raced against the peers: what is searched, and how far ahead kmpgrep aims to be."""

from dataclasses import dataclass

from corpora import PERIODIC


@dataclass(frozen=True)
class Row:
    name: str
    family: str
    flags: str  # kmpgrep's spelling; @NAME stands for a corpus
    corpus: str
    target: float  # the fastest peer's wall time over kmpgrep's, at least
    peak_mib: int = 32  # kmpgrep's resident memory, at most
    piped: bool = False
    cold: bool = False  # the corpus is dropped from the page cache before each run
    misses: bool = False  # the right answer is that nothing is found
    headline: str = ""  # the row's title in the chart, if it is drawn there
    # What a user would type instead, if not the usual peers; see rivals.py. The first is the reference.
    rivals: tuple[str, ...] = ()

    @property
    def search(self) -> str:
        flags = self.flags.replace("@", "").replace(PERIODIC, "abab…baab…ab")
        if self.family == "project":
            return f"cd {self.corpus}; … {flags}"
        if self.cold:
            return f"{flags} {self.corpus} (cold)"
        return f"cat {self.corpus} | … {flags}" if self.piped else f"{flags} {self.corpus}"

    @property
    def has_floor(self) -> bool:
        unlike_reading = self.family in ("tree", "compressed") or self.corpus == "tiny.txt"
        return not (unlike_reading or self.piped or self.rivals)


LINES = "--count-lines"
LOCK = "spin_lock_irqsave"
TWO_LINES = r"'java\.net\.SocketTimeoutException: slow\n\tat shop\.orders'"
STAMP = "2026-05-01T14"
HOUR = f"--since={STAMP}:00Z --until=2026-05-01T15:00Z"
AWK_HOUR = f"""awk '$1 >= "{STAMP}" && $1 < "2026-05-01T15"'"""
AWK_RECORDS = (
    "'function end() { if (r ~ /SocketTimeoutException/) print r }"
    " /^2026/ { end(); r = $0; next } { r = r RS $0 } END { end() }'"
)
AWK_HOURS = """awk '{ count[substr($1, 1, 13)]++ } END { for (hour in count) print hour ":00:00Z\\t" count[hour] }'"""
FAILURES = """'" 50[0-4] |timed out'"""

MAIN = [
    Row("count-rare", "one", f"{LINES} Sherlock", "english.txt", 1.8, headline="A rare word"),
    Row("count-common", "one", f"{LINES} INFO", "app.log", 3.0),
    Row("occurrences", "one", "-c the", "english.txt", 3.0),
    Row("numbered-lines", "one", "-n 'Connection reset'", "app.log", 1.8),
    Row("many-lines", "one", "-n the", "english.txt", 2.5, headline="A common word, -n"),
    Row("byte-offsets", "one", "-ob ERROR", "app.log", 1.8),
    Row("dna", "one", f"{LINES} TTGCATACGATTTATG", "dna.fa", 3.0),
    Row("periodic", "one", f"{LINES} {PERIODIC}", "periodic.txt", 2.0),
    Row("one-huge-line", "one", "-ob 'upstream timed out'", "one-line.txt", 1.8),
    Row("print-huge-line", "one", "'upstream timed out'", "one-line.txt", 1.0),
    Row("pipe", "one", "-n ERROR", "app.log", 1.15, piped=True),
    Row("start-up", "one", f"{LINES} small", "tiny.txt", 0.95),
    Row("miss", "one", "-n 'disk is full'", "app.log", 1.2, misses=True),
    Row("miss-small", "one", "absent", "tiny.txt", 0.95, misses=True),
    Row("invert", "flags", "-v INFO", "app.log", 2.5),
    Row("context", "flags", "-n -C2 'timed out'", "app.log", 1.8),
    Row("whole-word", "flags", f"{LINES} -w the", "english.txt", 2.5),
    Row("ignore-case", "flags", f"{LINES} -i 'connection reset'", "app.log", 2.0),
    Row("ignore-case-utf8", "flags", f"{LINES} -i программист", "russian.txt", 2.5),
    Row("and-not", "flags", "ERROR --and=POST --not=curl", "app.log", 1.5, rivals=(
        "grep -F ERROR FILE | grep -F POST | grep -Fv curl",
        "rg -F ERROR FILE | rg -F POST | rg -Fv curl",
        "ugrep -F -e ERROR --and POST --andnot curl FILE")),
    Row("and-common", "flags", "INFO --and='timed out'", "app.log", 1.3, rivals=(
        "grep -F 'timed out' FILE | grep -F INFO",
        "rg -F 'timed out' FILE | rg -F INFO",
        "ugrep -F -e 'timed out' --and INFO FILE")),
    Row("multiline", "flags", "--multiline -f @two-lines", "traces.log", 1.0, rivals=(
        f"rg -U {TWO_LINES} FILE",
        f"ugrep {TWO_LINES} FILE")),
    Row("ignore-accents", "flags", f"{LINES} --ignore-accents cafe", "accented.txt", 1.0, rivals=(
        "iconv -t ASCII//TRANSLIT FILE | grep -Fc cafe",
        "rg -c 'caf[eé]' FILE",
        "ugrep -c 'caf[eé]' FILE")),
    Row("ignore-accents-russian", "flags", f"{LINES} --ignore-accents еще", "russian.txt", 1.0, rivals=(
        "rg -c '[её]щ[её]' FILE",
        "ugrep -c '[её]щ[её]' FILE")),
    Row("loose", "flags", f"{LINES} --loose 'connection reset'", "app.log", 1.8, rivals=(
        r"rg -ic 'connection\W+reset' FILE",
        r"ugrep -ic 'connection\W+reset' FILE")),
    Row("alternatives", "sets", f"{LINES} -E {FAILURES}", "app.log", 2.0, rivals=(
        f"grep -Ec {FAILURES} FILE",
        f"rg -c {FAILURES} FILE",
        f"ugrep -c {FAILURES} FILE")),
    Row("set-8", "sets", f"{LINES} -f @words-8", "english.txt", 2.0),
    Row("set-64", "sets", f"{LINES} -f @words-64", "english.txt", 2.5),
    Row("set-1k", "sets", f"{LINES} -f @words-1k", "english.txt", 4.0, headline="1,000 words"),
    Row("set-1k-hyperscan", "sets", f"{LINES} -f @words-1k", "english.txt", 1.3, rivals=(
        "hyperscan @words-1k FILE",)),
    Row("set-100k", "sets", f"{LINES} -f @words-100k", "english.txt", 4.0),
    Row("pipe-set", "sets", f"{LINES} -f @words-100k", "english.txt", 3.0, piped=True, rivals=(
        "cat FILE | ugrep -Fc -f @words-100k",
        "cat FILE | rg -Fc -f @words-100k")),
    Row("set-1m-ids", "sets", f"{LINES} -f @ids-1m", "short.log", 10.0, peak_mib=200),
    Row("tree", "tree", "-r -n PM_RESUME", "tree", 1.1),
    Row("tree-list", "tree", "-r -li copyright", "tree", 1.3),
    Row("cold-tree", "tree", "-r -n PM_RESUME", "arch", 1.5, cold=True),
    Row("project", "project", "--project -n PM_RESUME", "checkout", 1.2, peak_mib=48,
        headline="A git checkout of Linux", rivals=(
            "git grep --untracked -FIn PM_RESUME",
            "rg -Fn --hidden -g '!.git' PM_RESUME",
            "ugrep -rFIn --hidden --ignore-files --exclude-dir=.git PM_RESUME")),
    Row("project-type", "project", "--project -l -t py import", "checkout", 1.2, peak_mib=48, rivals=(
        "git grep --untracked -FIl import -- '*.py' '*.pyi'",
        "rg -Fl -t py import")),
    Row("last", "logs", "--last=10 ERROR", "app.log", 1.5, rivals=(
        "tac FILE | grep -F -m10 ERROR | tac",
        "rg -F ERROR FILE | tail -10")),
    Row("hour", "logs", f"{HOUR} WARN", "dated.log", 1.3, headline="One hour of a log", rivals=(
        f"grep -F WARN FILE | grep ^{STAMP}",
        f"rg -F WARN FILE | {AWK_HOUR}",
        f"rg '^{STAMP}.*WARN' FILE")),
    Row("hour-all-lines", "logs", f"{HOUR} ''", "dated.log", 1.0, rivals=(
        f"{AWK_HOUR} FILE",
        f"rg ^{STAMP} FILE")),
    Row("hour-sorted", "logs", f"{HOUR} --sorted WARN", "dated.log", 1.0, rivals=(
        f"rg '^{STAMP}.*WARN' FILE",
        f"look {STAMP} FILE | grep -F WARN")),
    Row("json-times", "logs", "--since=@1772400000 --until=@1772410000 WARN", "json.log", 1.3, rivals=(
        """grep -F WARN FILE | grep -F '"time":177240'""",
        """rg 'WARN.*"time":177240' FILE""")),
    Row("timeline", "logs", "--sort=time -rh WARN", "services", 1.5, peak_mib=128, rivals=(
        "grep -rhF WARN FILE | LC_ALL=C sort",
        "rg -IF WARN FILE | LC_ALL=C sort")),
    Row("timeline-all", "logs", "--sort=time -rh ''", "services", 1.0, peak_mib=128, rivals=(
        "LC_ALL=C sort FILE/*",
        "LC_ALL=C sort -m FILE/*")),
    Row("histogram", "logs", "--histogram=1h WARN", "app.log", 2.2, rivals=(
        f"grep -F WARN FILE | {AWK_HOURS} | sort",
        f"rg -F WARN FILE | {AWK_HOURS} | sort")),
    Row("strip-ansi", "logs", f"{LINES} --strip-ansi 'ERROR 192'", "coloured.log", 1.0, rivals=(
        r"grep -Pc 'ERROR(\e\[[0-9;]*m)* 192' FILE",
        r"rg -c 'ERROR(\x1b\[[0-9;]*m)* 192' FILE")),
    Row("strip-ansi-i", "logs", f"{LINES} --strip-ansi -i 'error 192'", "coloured.log", 1.0, rivals=(
        r"rg -ic 'error(\x1b\[[0-9;]*m)* 192' FILE",)),
    Row("records", "logs", "--records SocketTimeoutException", "traces.log", 8.0, rivals=(
        f"awk {AWK_RECORDS} FILE",
        r"rg -U '^2026.*\n.*SocketTimeoutException.*\n(\t.*\n)*' FILE")),
    Row("tar", "archives", f"--archives -h {LOCK}", "source.tar.gz", 3.0, headline="Inside a .tar.gz", rivals=(
        f"tar -xzOf FILE | grep -F {LOCK}",
        f"ugrep -Fzh {LOCK} FILE")),
    Row("zip", "archives", f"--archives -h {LOCK}", "source.zip", 1.8, rivals=(
        f"unzip -p FILE | grep -F {LOCK}",
        f"ugrep -Fzh {LOCK} FILE")),
    Row("gzip", "compressed", f"{LINES} ERROR", "app.log.gz", 2.0, headline="A gzipped log"),
    Row("zstd", "compressed", f"{LINES} ERROR", "app.log.zst", 1.0),
    Row("zstd-frames", "compressed", f"{LINES} ERROR", "frames.log.zst", 1.6, peak_mib=96, rivals=(
        "pzstd -p CORES -qdc FILE | rg -Fc ERROR",
        "rg -zFc ERROR FILE",
        "ugrep -zFc ERROR FILE")),
    Row("bgzf", "compressed", f"{LINES} ERROR", "app.log.bgz", 1.6, rivals=(
        "bgzip --threads CORES -dc FILE | rg -Fc ERROR",
        "ugrep -zFc ERROR FILE")),
    Row("xz", "compressed", f"{LINES} ERROR", "short.log.xz", 1.0, peak_mib=160, rivals=(
        "xz -T0 -dc FILE | rg -Fc ERROR",
        "rg -zFc ERROR FILE")),
    Row("bzip2", "compressed", f"{LINES} ERROR", "short.log.bz2", 0.9, peak_mib=48, rivals=(
        "lbzip2 -dc FILE | rg -Fc ERROR",
        "rg -zFc ERROR FILE")),
    Row("utf16", "encodings", "-n ERROR", "utf16.log", 1.5, headline="A log in UTF-16", rivals=(
        "iconv -f UTF-16 FILE | grep -Fn ERROR",
        "rg -Fn ERROR FILE")),
    Row("gbk", "encodings", "--encoding=gbk -n 自由软件", "gbk.txt", 1.0, rivals=(
        "iconv -f GBK FILE | grep -Fn 自由软件",
        "rg -E gbk -Fn 自由软件 FILE")),
]

# These are held to the lowest target that the main rows set for one string, and for a set.
KINDS = [
    *(
        Row(name, "kinds-one", flags, text, 1.8)
        for name, flags, text in [
            ("code-name", "-n spin_lock_irqsave", "source.txt"),
            ("code-symbols", f"{LINES} ');'", "source.txt"),
            ("code-word", f"{LINES} -w i", "source.txt"),
            ("chinese", f"{LINES} 自由软件", "chinese.txt"),
            ("chinese-numbered", "-n 自由软件", "chinese.txt"),
            ("chinese-common", f"{LINES} 的", "chinese.txt"),
            ("byte-rare", f"{LINES} Q", "prose.txt"),
            ("byte-common", f"{LINES} e", "prose.txt"),
            ("long-100", f"{LINES} -f @phrase-100", "prose.txt"),
            ("long-1000", f"{LINES} -f @phrase-1000", "prose.txt"),
            ("common-letters", f"{LINES} 'in the state'", "prose.txt"),
            ("common-letters-i", f"{LINES} -i 'into the sea'", "prose.txt"),
            ("prefix-time", f"{LINES} 2026-03-01T12:30:0", "short.log"),
            ("prefix-time-offsets", "-b 2026-03-01T12:30:0", "app.log"),
            ("prefix-address", f"{LINES} 192.0.2.201", "short.log"),
            ("prefix-path", f"{LINES} /api/v1/users/123", "short.log"),
        ]
    ),
    *(
        Row(name, "kinds-sets", f"{LINES} {flags}", text, 2.0)
        for name, flags, text in [
            ("set-prefix", "-f @timestamps-100", "short.log"),
            ("set-short-16", "-f @short-words-16", "prose.txt"),
            ("set-short-500", "-f @short-words-500", "prose.txt"),
            ("set-mixed", "-f @mixed-words-200", "prose.txt"),
            ("set-8-i", "-i -f @words-8", "prose.txt"),
            ("set-64-i", "-i -f @words-64", "prose.txt"),
            ("set-mixed-w", "-w -f @mixed-words-200", "prose.txt"),
            ("set-lines-x", "-x -f @source-lines-1k", "source.txt"),
        ]
    ),
]
