"""Inputs that make other algorithms quadratic, searched with a short pattern and a long one."""

import shlex
from collections import Counter
from collections.abc import Callable, Iterator

from corpora import HOSTILE_LENGTHS, HOSTILE_TEXTS, corpus, near_miss
from measure import Trial, digest_of
from pair import Pair, Side

LIMIT = 3.0
SECONDS = 1.5

# From a prefix of the text, each mode makes its flags and patterns.
MODES: dict[str, Callable[[str], tuple[list[str], list[str]]]] = {
    "plain": lambda prefix: ([], [near_miss(prefix)]),
    "i": lambda prefix: (["-i"], [near_miss(prefix).upper()]),
    "w": lambda prefix: (["-w"], [prefix]),
    "overlap": lambda prefix: (["--overlap"], [prefix]),
    "mixed": lambda prefix: ([], ["a", near_miss(prefix)]),
}
ROWS = {f"{text}-{mode}": (text, mode) for text in HOSTILE_TEXTS for mode in MODES}


def naive_count(line: str, flags: list[str], patterns: list[str]) -> int:
    """GNU grep has no --overlap, and is itself slow here. A line is one word in lower case."""
    if "-i" in flags:
        patterns = [pattern.lower() for pattern in patterns]
    if "-w" in flags:
        return int(line in patterns)
    count = start = 0
    while start < len(line):
        lengths = [len(pattern) for pattern in patterns if line.startswith(pattern, start)]
        if "--overlap" in flags or not lengths:
            count, start = count + len(lengths), start + 1
        else:
            count, start = count + 1, start + max(lengths)
    return count


def measure(name: str, kmpgrep: list[str]) -> Pair:
    text, mode = ROWS[name]
    path = corpus(f"{text}.txt")
    lines = Counter(path.read_text("ascii").splitlines())

    def side(length: int) -> Side:
        flags, patterns = MODES[mode](HOSTILE_TEXTS[text](length))
        count = sum(times * naive_count(line, flags, patterns) for line, times in lines.items())
        command = [*kmpgrep, "-c", *flags, *(f"-e{pattern}" for pattern in patterns), str(path)]
        return Side(f"{length:,} bytes", Trial(command), digest_of(b"%d\n" % count))

    flags, patterns = MODES[mode]("a")
    search = shlex.join(["-c", *flags, *(f"-e{p}" for p in patterns[:-1]), "-eP", path.name])
    short, long = map(side, HOSTILE_LENGTHS)
    return Pair(name, search.replace("-e", "-e "), short, long, LIMIT).measure(SECONDS)


def run(names: list[str], kmpgrep: list[str]) -> Iterator[Pair]:
    return (measure(name, kmpgrep) for name in names)
