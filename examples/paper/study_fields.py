"""Maps of the total field, with Example 1's exact one beside its computed one."""
import shutil
import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.special import hankel1

from charts import write_table
from flux_error import Array, relative_error, wavenumber
from laboratory import Laboratory, Solve
from paper_cases import CASES

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "src/binding/python"))
from periscat.plot import field, outline  # noqa: E402
from periscat.plot.panel import Axes  # noqa: E402


def image_solution(solve: Solve) -> Array:
    """On the grid, with NaN in the conductor and at the source."""
    x1, x2 = np.meshgrid(solve["grid/x1"][()], solve["grid/x2"][()])
    source, k = complex(*solve["source"]), wavenumber(solve)
    direct, image = (hankel1(0, k * np.abs(x1 + 1j * x2 - centre)) for centre in (source, source.conjugate()))
    return np.where(np.isfinite(solve["field/value"][()]), 0.25j * (direct - image), np.nan)


def draw_exact(axes: Axes, solve: Solve) -> None:
    shown = image_solution(solve).real
    field.draw_map(axes, solve, shown, field.colour_limit(shown, field.away_from_source(solve, solve)), "real")
    outline.draw_surface(axes, solve, field.window(solve)[2])
    axes.set_title("Example 1, exact")


def study_fields(laboratory: Laboratory) -> None:
    figure = Figure(figsize=(11, 10.4), constrained_layout=True)
    exact_axes, *all_axes = figure.subplots(4, 2).flat
    rows = []
    for case, axes in zip(CASES, all_axes):
        with laboratory.solve(case, {"grid": None}) as solve:
            field.draw_field(solve, solve, "real", axes)
            axes.set_title(case.title)
            error = None
            if case.example == 1:
                draw_exact(exact_axes, solve)
                error = relative_error(solve["field/value"][()], image_solution(solve))
            rows.append({"case": case.name, "error_estimate": solve.attrs["error_estimate"], "error": error})
            shutil.copyfile(solve.filename, laboratory.path(f"field_{case.name}.h5"))
    write_table(laboratory.path("fields.csv"), rows)
    figure.savefig(laboratory.path("fields.png"), dpi=100)
