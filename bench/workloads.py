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
    headline: str = ""  # the row's title in the chart, if it is drawn there

    @property
    def search(self) -> str:
        flags = self.flags.replace("@", "").replace(PERIODIC, "abab…baab…ab")
        return f"cat {self.corpus} | … {flags}" if self.piped else f"{flags} {self.corpus}"

    @property
    def has_floor(self) -> bool:
        unlike_reading = self.family in ("tree", "compressed") or self.corpus == "tiny.txt"
        return not (unlike_reading or self.piped)


LINES = "--count-lines"

MAIN = [
    Row("count-rare", "one", f"{LINES} Sherlock", "english.txt", 1.8, headline="A rare word"),
    Row("count-common", "one", f"{LINES} INFO", "app.log", 3.0),
    Row("occurrences", "one", "-c the", "english.txt", 3.0),
    Row("numbered-lines", "one", "-n 'Connection reset'", "app.log", 1.8, headline="A log, -n"),
    Row("many-lines", "one", "-n the", "english.txt", 2.5, headline="A common word, -n"),
    Row("byte-offsets", "one", "-ob ERROR", "app.log", 1.8),
    Row("dna", "one", f"{LINES} TTGCATACGATTTATG", "dna.fa", 3.0, headline="DNA"),
    Row("periodic", "one", f"{LINES} {PERIODIC}", "periodic.txt", 2.0),
    Row("one-huge-line", "one", "-ob 'upstream timed out'", "one-line.txt", 1.8),
    Row("pipe", "one", "-n ERROR", "app.log", 1.15, piped=True),
    Row("start-up", "one", f"{LINES} small", "tiny.txt", 0.95),
    Row("invert", "flags", "-v INFO", "app.log", 2.5),
    Row("context", "flags", "-n -C2 'timed out'", "app.log", 1.8),
    Row("whole-word", "flags", f"{LINES} -w the", "english.txt", 2.5),
    Row("ignore-case", "flags", f"{LINES} -i 'connection reset'", "app.log", 2.0),
    Row(
        "ignore-case-utf8",
        "flags",
        f"{LINES} -i программист",
        "russian.txt",
        2.5,
        headline="Russian, -i",
    ),
    Row("set-8", "sets", f"{LINES} -f @words-8", "english.txt", 2.0),
    Row("set-64", "sets", f"{LINES} -f @words-64", "english.txt", 2.5),
    Row("set-1k", "sets", f"{LINES} -f @words-1k", "english.txt", 4.0, headline="1,000 words"),
    Row("set-100k", "sets", f"{LINES} -f @words-100k", "english.txt", 4.0),
    Row("set-1m-ids", "sets", f"{LINES} -f @ids-1m", "short.log", 10.0, peak_mib=200),
    Row("tree", "tree", "-r -n PM_RESUME", "tree", 1.3, headline="The Linux tree, -r"),
    Row("tree-list", "tree", "-r -li copyright", "tree", 1.3),
    Row("gzip", "compressed", f"{LINES} ERROR", "app.log.gz", 2.0, headline="A gzipped log"),
    Row("zstd", "compressed", f"{LINES} ERROR", "app.log.zst", 1.0),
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
            ("chinese-common", f"{LINES} 的", "chinese.txt"),
            ("byte-rare", f"{LINES} Q", "prose.txt"),
            ("byte-common", f"{LINES} e", "prose.txt"),
            ("long-100", f"{LINES} -f @phrase-100", "prose.txt"),
            ("long-1000", f"{LINES} -f @phrase-1000", "prose.txt"),
            ("common-letters", f"{LINES} 'in the state'", "prose.txt"),
            ("common-letters-i", f"{LINES} -i 'into the sea'", "prose.txt"),
            ("prefix-time", f"{LINES} 2026-03-01T12:30:0", "short.log"),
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
