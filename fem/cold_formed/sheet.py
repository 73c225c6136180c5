"""Checks, tables and the calculation sheet of a design that is made of them."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from fem.family import DesignReport, DesignTable
from fem.files.atomic import write_text


@dataclass(frozen=True)
class Check:
    name: str
    demand: float
    capacity: float

    @property
    def passed(self) -> bool:
        return bool(self.demand <= self.capacity * (1 + 1e-9))

    @property
    def ratio(self) -> float | None:
        return self.demand / self.capacity if self.capacity > 0 else None

    def to_data(self) -> dict[str, Any]:
        return asdict(self) | {"ratio": self.ratio, "passed": self.passed}


def cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return "-" if value is None else str(value)


def table(title: str, columns: Sequence[str], rows: Sequence[Sequence[object]]) -> DesignTable:
    return DesignTable(title, tuple(columns), tuple(tuple(map(cell, row)) for row in rows))


def values_table(title: str, values: Mapping[str, object]) -> DesignTable:
    return table(title, ("quantity", "value"), list(values.items()))


def checks_table(checks: Sequence[Check]) -> DesignTable:
    rows = [
        (each.name, each.demand, each.capacity, each.ratio, "ok" if each.passed else "FAILS")
        for each in checks
    ]
    return table("Checks", ("check", "demand", "capacity", "ratio", "result"), rows)


def write_sheet(report: DesignReport, title: str, pictures: Sequence[Path], path: Path) -> Path:
    """Markdown, with the pictures beside it."""
    from fem.walls import wall_file_text

    lines = [f"# {title}", "", "For preliminary design only.", ""]
    lines += [] if report.passed else ["**A check fails.**", ""]
    lines += [f"> Warning: {warning}\n" for warning in report.warnings]
    lines += ["## Wall", "", "```toml", wall_file_text(report.wall).strip(), "```", ""]
    for each in report.tables:
        rule = ("---", *["---:"] * (len(each.columns) - 1))
        rows = [f"| {' | '.join(row)} |" for row in (each.columns, rule, *each.rows)]
        lines += [f"## {each.title}", "", *rows, ""]
    lines += [f"![{picture.stem}]({picture.name})\n" for picture in pictures]
    write_text(path, "\n".join(lines))
    return path
