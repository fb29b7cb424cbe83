"""Draw the finite differences of examples/coupled_helmholtz.c between periscat's own field, and their convergence.

It reads the two files that this leaves: coupled_helmholtz -field_view binary:field.bin > report.txt
"""
import re
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import periscat

REGION, WINDOW = (-0.5, 0.5, 0, 2), (-2.5, 2.5, -0.5, 1.5)  # left, right, bottom and top
PML_START = 1


def read_field(intervals: int) -> Any:
    """A Vec in PETSc's binary format ends with its values, which are big-endian."""
    rows, columns = 2 * intervals + 1, intervals + 1
    return np.frombuffer(Path("field.bin").read_bytes()[-16 * rows * columns:], ">c16").reshape(rows, columns)


def draw_fields(axes: Any, intervals: int) -> None:
    whole = periscat.solve(surface=periscat.Binary(0.4, 0.6, shift=(0.1, 0)), defect=periscat.Flat(), wavelength=1.3,
                           source=(0.05, 0.5), grid=periscat.Grid(WINDOW[:2], WINDOW[2:], (251, 101)), tol=1e-4)
    for field, extent in (whole.field.value, WINDOW), (read_field(intervals), REGION):
        axes.imshow(field.real, origin="lower", extent=extent, cmap="RdBu_r", vmin=-0.2, vmax=0.2,
                    interpolation="bilinear")
    axes.plot(whole.surface.x1, whole.surface.x2, "k", linewidth=1)
    axes.vlines(REGION[:2], 0, PML_START, "k", linestyles="dashed")
    axes.set(xlim=WINDOW[:2], ylim=(WINDOW[2], PML_START), xlabel="x1", ylabel="x2", facecolor="0.7",
             title="Finite differences between the dashed walls, and periscat outside")


def main() -> None:
    found = re.findall(r"intervals +(\d+) .* error (\S+)", Path("report.txt").read_text())
    intervals, errors = np.array(found, float).T
    figure = Figure(figsize=(8, 4.8), layout="constrained")
    fields, convergence = figure.subplots(2, gridspec_kw={"height_ratios": (4, 3)})
    draw_fields(fields, int(intervals[-1]))
    convergence.loglog(intervals, errors, "o", label="finite differences")
    convergence.loglog(intervals, errors[0] * (intervals[0] / intervals)**2, "k:", label="second order")
    convergence.set_xticks(intervals, [f"{count:.0f}" for count in intervals])
    convergence.set_xticks([], minor=True)
    convergence.set(xlabel="intervals in a period", ylabel="error on the walls", ylim=(errors[-1] / 3, errors[0] * 4))
    convergence.legend()
    figure.savefig("own_solver.png", dpi=85)


if __name__ == "__main__":
    main()
