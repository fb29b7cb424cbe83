"""Writes a study's table, and draws its curves."""
import csv
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Mapping, Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

MOST_MARKERS = 40
MARKERS = "o+xds^"


@dataclass(frozen=True)
class Curve:
    label: str
    x: Sequence[float]
    y: Sequence[float]
    predicted: bool = False  # drawn dotted, in the colour of the curve before it


@dataclass(frozen=True)
class Chart:
    x_name: str
    y_name: str
    curves: list[Curve] = field(default_factory=list)
    x_scale: str = "linear"


def write_table(path: Path, rows: Sequence[Mapping[str, object]]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def draw_chart(axes: Any, chart: Chart) -> None:
    number = -1
    for curve in chart.curves:
        number += not curve.predicted
        marker = "" if curve.predicted or len(curve.x) > MOST_MARKERS else MARKERS[number % len(MARKERS)]
        axes.plot(curve.x, curve.y, ":" if curve.predicted else "-", color=f"C{number}", linewidth=1.1, marker=marker,
                  fillstyle="none", label=curve.label)
    axes.set(xlabel=chart.x_name, ylabel=chart.y_name, xscale=chart.x_scale, yscale="log")
    if isinstance(chart.curves[0].x, range):
        axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.grid(color="0.9")
    axes.legend(fontsize="small")


def write_charts(stem: Path, title: str, charts: Sequence[Chart]) -> None:
    """Writes STEM.csv, with a row for each point, and STEM.png."""
    write_table(stem.with_suffix(".csv"),
                [{"quantity": chart.y_name, "curve": curve.label, "against": chart.x_name, "x": x, "y": y}
                 for chart in charts for curve in chart.curves for x, y in zip(curve.x, curve.y)])
    figure = Figure(figsize=(4.8 * len(charts), 3.8), constrained_layout=True)
    for axes, chart in zip(figure.subplots(1, len(charts), squeeze=False)[0], charts):
        draw_chart(axes, chart)
    figure.suptitle(title)
    figure.savefig(stem.with_suffix(".png"), dpi=100)
