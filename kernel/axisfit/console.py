"""Text on any console: every code page, with or without colour."""

from __future__ import annotations

import codecs
import io
import json
import re
import sys
import unicodedata
from collections.abc import Sequence

#: Stand-ins for the signs that we print, where the console's code page lacks them.
_PLAIN = {
    "·": ".", "×": "x", "²": "2", "³": "^3", "⁴": "4", "°": "", "±": "+/-", "µ": "u", "≤": "<=", "≥": ">=",
    "∞": "inf", "θ": "theta", "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "Σ": "sum ", "Ø": "dia ",
    "–": "-", "—": "-", "…": "...", "→": "->",
}  # fmt: skip
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_COLOURS = {"pass": "green", "unverified": "yellow", "fail": "red", "invalid": "red"}


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return "".join(_PLAIN.get(sign) or ascii(sign)[1:-1] * (sign not in _PLAIN) for sign in lacking), error.end


def prepare_streams() -> None:
    """Make printing safe whatever the code page: a sign that it lacks is spelt out or escaped."""
    codecs.register_error("axisfit", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="axisfit")


def printable(text: str) -> str:
    """Text without the control characters by which a user's file could steer the terminal."""
    return _CONTROL.sub("?", text)


def show(text: str) -> None:
    """Print a result; on a terminal its verdicts are coloured."""
    if not sys.stdout.isatty():
        print(printable(text))
        return
    from rich.console import Console
    from rich.text import Text

    marked = Text(printable(text))
    for word, colour in _COLOURS.items():
        marked.highlight_regex(rf"(?m)\b{word.upper()}\b|(?<=  ){word}(?=  |$)", f"bold {colour}")
    Console().print(marked, soft_wrap=True)


def show_json(data: object) -> None:
    """Print strict JSON in ASCII, which every code page carries."""
    print(json.dumps(data, indent=2, allow_nan=False))


def warn(text: str) -> None:
    print(printable(text), file=sys.stderr)


def bar(ratio: float, cells: int = 20) -> str:
    """A bar whose right end is the limit.

    >>> bar(0.5, 10), bar(1.2, 10)
    ('[#####.....]', '[##########>')
    """
    filled = int(min(ratio, 1) * cells + 1e-6)
    return f"[{'#' * filled}{'.' * (cells - filled)}{'>' if ratio > 1.000001 else ']'}"


def percent(ratio: float) -> str:
    """A ratio in whole percent; one just past the limit never reads as 100 %.

    >>> percent(0.818), percent(0.125), percent(1.002), percent(1e9)
    ('82 %', '13 %', '101 %', '>9999 %')
    """
    if ratio > 99.99:
        return ">9999 %"
    # A half goes up, as in a spreadsheet, even where the float falls just short of it.
    return f"{max(ratio * 100, 101 * (ratio > 1.000001)) + 1e-9:.0f} %"


def columns(rows: Sequence[Sequence[str]], align: str = "", indent: str = "  ") -> str:
    """Rows as aligned columns. `align` has a `>` for each column that is set to the right."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = []
        for index, cell in enumerate(row):
            padding = " " * (widths[index] - _width(cell))
            cells.append(padding + cell if align[index : index + 1] == ">" else cell + padding)
        lines.append((indent + "  ".join(cells)).rstrip())
    return "\n".join(lines)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    shown = text
    if sys.stdout.errors == "axisfit":
        shown = text.encode(sys.stdout.encoding, "axisfit").decode(sys.stdout.encoding)
    return sum(2 if unicodedata.east_asian_width(sign) in "WF" else 1 for sign in shown)
