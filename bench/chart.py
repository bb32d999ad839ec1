"""Draws the headline rows as one SVG: a panel a row, a bar a program."""

from collections.abc import Sequence
from html import escape

import report
from race import Race
from tools import KMPGREP, ONE_THREAD

PATH = report.DOCS / "benchmark.svg"

# An image cannot learn its page's theme, so each colour is a middle tone on no background.
INK, ACCENT, PEER = "#737c87", "#2b7de9", "#8c959f"
BARS = {
    KMPGREP: ("kmpgrep", ACCENT, 1.0),
    ONE_THREAD: ("one thread", ACCENT, 0.55),
}
COLUMNS = 2
MARGIN, HEADER, FOOTER = 12, 44, 36
PANEL_WIDTH, PANEL_HEIGHT = 410, 136
LABEL_WIDTH, BAR_WIDTH, BAR_HEIGHT, BAR_PITCH = 84, 232, 13, 19


def text(x: float, y: float, words: str, attributes: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {attributes}>{escape(words)}</text>'


def panel(race: Race, left: int, top: int) -> list[str]:
    trials = race.columns()
    bars = BARS | {name: (name, PEER, 0.7) for name in race.ranking()}
    best = min(trials[name].seconds for name in bars if not trials[name].fault)
    start = left + LABEL_WIDTH
    heading = 'font-size="14" font-weight="bold"'
    parts = [
        text(left, top + 14, race.row.headline, heading),
        text(
            start + BAR_WIDTH + 56,
            top + 14,
            f"{report.lead(race)} the fastest rival",
            f'text-anchor="end" font-weight="bold" fill="{ACCENT}"',
        ),
    ]
    for index, (name, (label, colour, opacity)) in enumerate(bars.items()):
        trial, y = trials[name], top + 24 + index * BAR_PITCH
        width = 0 if trial.fault else max(1, BAR_WIDTH * best / trial.seconds)
        time = report.milliseconds(trial).rstrip("*")
        parts += [
            text(start - 8, y + 11, label, 'text-anchor="end"'),
            f'<rect x="{start}" y="{y}" width="{width:.1f}" height="{BAR_HEIGHT}" rx="2"'
            f' fill="{colour}" fill-opacity="{opacity}"/>',
            text(start + width + 6, y + 11, f"{time} ms" if time[-1].isdigit() else time),
        ]
    return parts


def draw(races: Sequence[Race], captions: Sequence[str]) -> None:
    drawn = [race for race in races if race.row.headline]
    width = 2 * MARGIN + COLUMNS * PANEL_WIDTH
    bottom = HEADER + -(-len(drawn) // COLUMNS) * PANEL_HEIGHT
    height = bottom + FOOTER
    title = "Search speed: a longer bar is faster"
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" role="img" fill="{INK}" font-size="12"'
        ' font-family="Helvetica, Arial, sans-serif">',
        f"<title>{title}</title>",
        text(MARGIN, 24, title, 'font-size="17" font-weight="bold"'),
    ]
    for index, race in enumerate(drawn):
        down, across = divmod(index, COLUMNS)
        parts += panel(race, MARGIN + across * PANEL_WIDTH, HEADER + down * PANEL_HEIGHT)
    parts += [text(MARGIN, bottom + 10 + 17 * n, words) for n, words in enumerate(captions)]
    PATH.write_text("\n".join([*parts, "</svg>\n"]), "utf-8")
