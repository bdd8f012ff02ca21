"""What an experiment gives, and how that is written as Markdown, JSON and PNG."""

import json
import os
import platform
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import torch
from matplotlib.figure import Figure

from . import drawing
from .training import Settings

Row = dict[str, Any]


class SkippedError(Exception):
    """An experiment cannot run, for want of an optional extra."""


class Share(float):
    """A fraction that tables show as a percentage."""


@dataclass(frozen=True)
class Report:
    """Tables and figures, each by name. The rows of a table share their keys."""

    settings: Settings
    tables: dict[str, list[Row]]
    figures: dict[str, Figure] = field(repr=False)


def cell(value: object) -> str:
    """The text of one value in a table."""
    match value:
        case None:
            return "–"
        case bool():
            return str(value).lower()
        case Share():
            return f"{value:.1%}"
        case float():
            return f"{value:.1e}" if 0 < abs(value) < 1e-4 else f"{value:.4f}"
        case _:
            return str(value)


def markdown(rows: list[Row]) -> str:
    """A Markdown table."""
    lines = [list(rows[0]), ["---"] * len(rows[0])]
    lines += [[cell(value) for value in row.values()] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def hardware() -> str:
    """The processor and the versions that this process runs on."""
    listing = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", listing.read_text()) if listing.exists() else None
    return (
        f"{model[1] if model else platform.machine()}, one thread of {os.cpu_count()} cores; "
        f"Python {platform.python_version()}, torch {torch.__version__}"
    )


def save_figures(report: Report, folder: Path) -> None:
    """Write each figure as a PNG of its name."""
    for name, figure in report.figures.items():
        drawing.save(figure, folder / f"{name}.png")


def write_tables(reports: dict[str, Report], run: Row, folder: Path, stem: str) -> None:
    """Write `stem`.md and `stem`.json, with the facts of the `run` and every table."""
    sections = [markdown([run])]
    for report in reports.values():
        sections += [f"## {name}\n\n{markdown(rows)}" for name, rows in report.tables.items()]
        sections += [f"![{name}]({name}.png)" for name in report.figures]
    experiments = {
        name: {"settings": asdict(report.settings), "tables": report.tables}
        for name, report in reports.items()
    }
    (folder / f"{stem}.md").write_text("\n\n".join(sections) + "\n", "utf-8")
    (folder / f"{stem}.json").write_text(json.dumps(run | experiments, indent=2) + "\n", "utf-8")


def publish(reports: dict[str, Report], run: Row, page: Path, title: str = "run") -> None:
    """Put each table between its markers in `page`, and the figures in figures/ beside it.

    The facts of the `run` are the table called `title`.

    Raises:
        ValueError: if the page has no place for a table. Nothing is written then.
    """
    tables = {name: rows for report in reports.values() for name, rows in report.tables.items()}
    text = page.read_text("utf-8")
    for name, rows in (tables | {title: [run]}).items():
        opening, closing = f"<!-- table: {name} -->", "<!-- end -->"
        head, _, rest = text.partition(opening)
        _, found, tail = rest.partition(closing)
        if not found:
            raise ValueError(f"{page} has no {opening} followed by {closing}")
        text = f"{head}{opening}\n\n{markdown(rows)}\n\n{closing}{tail}"
    page.write_text(text, "utf-8")
    for report in reports.values():
        save_figures(report, page.parent / "figures")
