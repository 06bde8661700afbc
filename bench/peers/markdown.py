"""Figures and tables as they are printed."""

from collections.abc import Iterable
from statistics import median


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def with_range(values: list[float]) -> str:
    middle = figure(median(values))
    return middle if len(values) == 1 else f"{middle} ({figure(min(values))}–{figure(max(values))})"


def times(ratio: float) -> str:
    return f"{figure(ratio)}×"


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def print_table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n### {title}\n")
    print_row(*header)
    print("|---|" + "--:|" * (len(header) - 1))
    for row in rows:
        print_row(*row)
