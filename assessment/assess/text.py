"""A result as plain text for a terminal."""

import textwrap
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

from assessment.methods.result import Result

WIDTH = 100
MOST_ROWS = 100
# These are the points of a plot, and say nothing as a list.
PLOT_ONLY = ("residuals", "line")


def as_text(result: Result) -> str:
    plain = result.as_json()
    blocks = [f"{result.method}: " + ("no estimate" if result.reason else "estimates with 95% limits")]
    if result.reason:
        blocks.append(textwrap.fill(result.reason.message, WIDTH))
    if result.estimates:
        blocks.append(_table([{"estimate": name, **figures} for name, figures in plain["estimates"].items()]))
    blocks += [
        textwrap.fill(f"Warning: {notice.message}", WIDTH, subsequent_indent="  ")
        for notice in result.warnings
    ]
    for name, rows in plain["series"].items():
        if rows and name not in PLOT_ONLY:
            more = f"\n... and {len(rows) - MOST_ROWS} more rows: use --json" if len(rows) > MOST_ROWS else ""
            blocks.append(f"{name}\n{_table(rows[:MOST_ROWS])}{more}")
    if details := [
        f"  {name}: {_cell(value)}" for name, value in plain["details"].items() if value not in (None, [], {})
    ]:
        blocks.append("\n".join(["details", *details]))
    return "\n\n".join(blocks)


def _table(rows: Sequence[Mapping[str, Any]]) -> str:
    columns = []
    for name in dict.fromkeys(name for row in rows for name in row):
        values = [row.get(name) for row in rows]
        if any(value is not None for value in values):
            words = any(isinstance(value, str | list | dict) for value in values)
            columns.append(_aligned([name, *map(_cell, values)], left=words))
    return "\n".join(("  " + "  ".join(cells)).rstrip() for cells in zip(*columns, strict=True))


def _aligned(cells: list[str], *, left: bool) -> list[str]:
    # Japanese characters fill two columns of a terminal.
    widths = [sum(1 + (unicodedata.east_asian_width(letter) in "WF") for letter in cell) for cell in cells]
    gaps = [" " * (max(widths) - width) for width in widths]
    return [cell + gap if left else gap + cell for cell, gap in zip(cells, gaps, strict=True)]


def _cell(value: Any) -> str:
    match value:
        case None:
            return "-"
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
        case int():
            # Four digits may be a year.
            return f"{value:,}" if abs(value) >= 10_000 else str(value)
        case list():
            return ", ".join(map(_cell, value))
        case {"template": _, "code": code}:
            return str(code)
        case dict():
            return ", ".join(f"{name} {_cell(item)}" for name, item in value.items())
    return "".join(letter if letter.isprintable() else " " for letter in str(value))
