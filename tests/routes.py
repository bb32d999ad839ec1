#!/usr/bin/env python3
"""Holds the ways through an input against each other, on seeded mixtures of flags that no model covers.

Whatever one thread finds in a file, it must find in a pipe, and so must several threads in tiny blocks."""

import re
import sys
from dataclasses import replace
from functools import partial

import model_logs
import seeded
from seeded import Case, Suite

TIMINGS = re.compile(rb'"(stats|elapsed_total)":.*')

MATCHING = [
    *model_logs.MATCHING,
    *model_logs.TERMS,
    (0.1, ["--line-start", "--line-end", "-x"]),
    (0.2, ["--ignore-accents", "--loose"]),
    (0.1, ["--overlap"]),
]
RULES = [*model_logs.RULES, "--records=file"]
REPORTS = ["-c", "--count-lines", "--count-each", "-o", "-o", "--json", "--json", "--vimgrep", "--offsets"]
REPORTS += ["--window=3", "-l", "-L", "-q"]
LOOKS = [
    (0.5, REPORTS),
    (0.5, ["-n"]),
    (0.4, ["-b"]),
    (0.15, ["--column"]),
    (0.3, ["--color=always"]),
    (0.1, ["--hyperlink=x:{line}:{column}{path}"]),
    (0.15, ["--max-columns=12"]),
    (0.3, ["-H"]),
    (0.15, ["--heading"]),
    (0.2, ["--sort=time", "--sort=time", "--sort=time", "--histogram"]),
    (0.35, ["--last=1", "--last=2", "--last=5", "--last=5", "--max-count=2"]),
]


def draw_spanning_pattern(rng, text):
    place = rng.choice([found.start() for found in re.finditer("\n", text)] or [0])
    return text[max(place - rng.choice([0, 1, 3, 40]), 0):place + rng.choice([1, 2, 4, 60])] or "k\nk"


def encode(rng, kind, text):
    """The bytes of the text, and the options that they need."""
    if kind == "UTF-16":
        return text.encode("utf-16"), []
    if kind == "colour":
        return "\n".join(model_logs.colour(rng, line) for line in text.split("\n")).encode(), ["--strip-ansi"]
    if kind == "NUL":
        return text.replace("\n", "\0").encode(), ["-z"]
    if kind == "binary":
        return text.replace("x", "\0").encode(), seeded.draw_options(rng, [(0.3, ["-a"])])
    return text.encode(), []


def draw_case(rng, spans_lines):
    lines = model_logs.draw_log(rng, model_logs.DATED_SHAPES[:2], model_logs.UTC, model_logs.STARTS[0])
    plain = model_logs.draw_text(rng, lines)
    case = Case((), (), (plain,), "file", environment=(("TZ", "UTC0"),))
    text, options = encode(rng, rng.choice(["plain"] * 4 + ["UTF-16", "colour", "NUL", "binary"]), plain.decode())
    patterns = rng.sample(model_logs.PATTERNS, rng.choice([1, 1, 2]))
    if spans_lines:
        patterns[rng.randint(0, 1):] = [draw_spanning_pattern(rng, plain.decode()) for _ in range(rng.randint(1, 2))]
        options.append("--multiline")
    options += seeded.draw_options(rng, [*MATCHING, *LOOKS, (0.4, RULES), (0.4, model_logs.CONTEXTS)])
    if rng.random() < 0.3:
        options += model_logs.draw_period(rng, case)
    elif rng.random() < 0.15 and not {"--records", "--records=time"} & set(options):
        # Only a file is searched past its range for a timestamp, to see whether it has none.
        options.append("--range={}:{}".format(*sorted(rng.randint(0, len(text)) for _ in range(2))))
    tuning = (f"-j{rng.choice([1, 3])}", f"--block-size={len(text) // 300 + rng.choice([1, 2, 7, 30, 100])}")
    return replace(
        case,
        options=tuple(options),
        patterns=tuple(map(str.encode, patterns)),
        texts=(text,),
        tuning=(*tuning, rng.choice(["--mmap", "--no-mmap"])),
    )


def screen(program, case):
    """A command line is refused if it fails on an empty input too. A hit has to show what it found."""
    command = [program, "--no-hints", "-j1"]
    got = seeded.run(command, case)
    if got.status == 2 and seeded.run(command, replace(case, stdin="", texts=())).status == 2:
        return "refused"
    return "hit" if got.status == 0 and (got.out or case.has("-q", "-L")) else "miss"


def judge(program, case):
    def result(tuning, stdin):
        got = seeded.run([program, "--no-hints", *tuning], replace(case, stdin=stdin))
        return got.status, got.err, TIMINGS.sub(b"", got.out)

    wanted = result(["-j1"], "file")
    for tuning, stdin in (([], "pipe"), (case.tuning, "file"), (case.tuning, "pipe")):
        got = result(tuning, stdin)
        if got != wanted or got[0] not in (0, 1, 2):
            return wanted, (stdin, *tuning, *got)
    return None


SUITES = [
    Suite(name, partial(draw_case, spans_lines=spans_lines), judge, preset=("--no-hints",), screen=screen)
    for name, spans_lines in (("patterns within lines", False), ("patterns that span lines", True))
]

if __name__ == "__main__":
    sys.exit(seeded.main(__doc__, SUITES, default_cases=100))
