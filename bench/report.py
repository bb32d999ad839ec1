"""Results as lines for the terminal, and as tables in the performance page."""

from collections.abc import Sequence
from pathlib import Path

from measure import TIMED_OUT, BenchError, Trial
from pair import Pair
from race import Race
from tools import FLOOR, GREP, KMPGREP, RIPGREP, UGREP

DOCS = Path(__file__).resolve().parent.parent / "docs"
PAGE = DOCS / "performance.md"

Result = Race | Pair


def milliseconds(trial: Trial) -> str:
    """The time, or what came instead. A star marks a single run."""
    value = trial.seconds * 1000
    if trial.fault:
        return f">{round(value, -2):,.0f}" if trial.fault == TIMED_OUT else trial.fault
    digits = 2 if value < 10 else 1 if value < 100 else 0
    return f"{value:,.{digits}f}" + ("" if trial.times else "*")


def lead(race: Race) -> str:
    if race.ours[KMPGREP].fault:
        return "–"
    return f"{'>' if race.rival.fault else ''}{race.lead():.2f}×"


def ratio(pair: Pair) -> str:
    return "–" if any(side.trial.fault for side in pair.sides) else f"{pair.ratio:.2f}"


def line(result: Result) -> str:
    if isinstance(result, Race):
        figure, trials = lead(result), result.ours | result.others
    else:
        figure, trials = ratio(result), {side.label: side.trial for side in result.sides}
    times = "  ".join(
        f"{name} {milliseconds(trial)}" + ("" if trial.fault else f"/{trial.peak_mib:.0f}")
        for name, trial in trials.items()
    )
    verdict = "short" if result.shortfalls() else "ok"
    return f"{result.name:22} {figure:>7} {verdict:5}  {times}"


def summary(results: Sequence[Result]) -> str:
    short = [f"- `{r.name}`: {'; '.join(r.shortfalls())}" for r in results if r.shortfalls()]
    count = f"{len(results) - len(short)} of {len(results)} rows meet their targets."
    return "\n".join([f"{count} These fall short:", "", *short]) if short else count


def race_cells(race: Race) -> dict[str, str]:
    shown = race.columns()
    names = [*race.ours, GREP, RIPGREP, UGREP, FLOOR]
    return {
        "Search": f"`{race.row.search}`",
        **{name: milliseconds(shown[name]) if name in shown else "–" for name in names},
        "Lead": f"**{lead(race)}**",
        "Target": f"{race.row.target:g}×",
        "MiB": f"{shown[KMPGREP].peak_mib:.1f}",
        "Peer's MiB": "–" if race.rival.fault else f"{race.rival.peak_mib:.1f}",
    }


def pair_cells(pair: Pair) -> dict[str, str]:
    base, other = pair.base.trial, pair.other.trial
    return {
        "Search": f"`{pair.search}`",
        "A, B": f"{pair.base.label} and {pair.other.label}",
        "A": milliseconds(base),
        "B": milliseconds(other),
        "B / A": f"**{ratio(pair)}**",
        "Limit": f"{pair.limit:g}",
        "A's MiB": f"{base.peak_mib:.1f}",
        "B's MiB": f"{other.peak_mib:.1f}",
    }


def table(results: Sequence[Result]) -> str:
    rows = [
        {"Row": r.name} | (race_cells(r) if isinstance(r, Race) else pair_cells(r)) for r in results
    ]
    rule = ["---" if head in ("Row", "Search", "A, B") else "--:" for head in rows[0]]
    lines = [list(rows[0]), rule, *(list(row.values()) for row in rows)]
    return "\n".join(
        "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |" for cells in lines
    )


def page_around(group: str) -> tuple[str, str]:
    """The page up to the group's table, and from there on, markers included."""
    opening, closing = f"<!-- bench:{group} -->", f"<!-- /bench:{group} -->"
    before, _, rest = PAGE.read_text("utf-8").partition(opening)
    _, found, after = rest.partition(closing)
    if not found:
        raise BenchError(f"{PAGE} lacks {opening} followed by {closing}")
    return before + opening, closing + after


def publish(group: str, results: Sequence[Result], setting: str) -> None:
    before, after = page_around(group)
    parts = [before, f"{setting} Times in milliseconds.", table(results), summary(results), after]
    PAGE.write_text("\n\n".join(parts), "utf-8")
