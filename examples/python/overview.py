"""Draw four problems side by side, straight from the arrays of their results. This is the README's figure."""
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import periscat
from periscat import Binary, Circle, Grid, Layer


def draw_field(axes: Any, title: str, x1: tuple[float, float], x2: tuple[float, float], **problem: Any) -> None:
    """The real part of the total field. A conductor's NaN shows the grey ground."""
    result = periscat.solve(grid=Grid(x1, x2, (241, 121)), tol=1e-4, **problem)
    field = result.field.value.real
    scale = np.nanpercentile(np.abs(field), 99.5)
    axes.imshow(field, origin="lower", extent=(*x1, *x2), cmap="RdBu_r", vmin=-scale, vmax=scale, aspect="auto",
                interpolation="bilinear")
    edges = result.edges if "edges" in result else result.surface
    breaks = np.flatnonzero(np.diff(edges.edge if "edge" in edges else [])) + 1
    axes.plot(np.insert(edges.x1, breaks, np.nan), np.insert(edges.x2, breaks, np.nan), "k", linewidth=0.7)
    axes.set(title=title, xlim=x1, ylim=x2, xticks=[], yticks=[], facecolor="0.6")


def main() -> None:
    figure = Figure(figsize=(10, 5.4), layout="constrained")
    panes = figure.subplots(2, 2).ravel()
    draw_field(panes[0], "A source over a conducting grating with a flaw", (-5, 5), (-1.2, 3.8), wavelength=0.9,
               surface=periscat.Sine(0.6), defect=periscat.Flat(), source=(0, 1.5))
    draw_field(panes[1], "A beam on a row of glass rods, with one missing", (-6, 6), (-3, 3), wavelength=0.8,
               substrate=1, bodies=[Circle(0.3, material=1.5, periodic=True, missing=[0])],
               incidence=periscat.Beam(25, waist=1.5))
    draw_field(panes[2], "A guided mode meets a grating, and radiates", (-3, 9), (-2.5, 3.5), unit="um",
               wavelength=1.55, layers=[Layer("silicon", 0.22)], substrate="silica", mode=0,
               junction=periscat.Junction(0, period=0.63, surface=Binary(0.1, 0.315)))
    draw_field(panes[3], "A plasmon on silver meets a groove", (-2.4, 2.4), (-0.4, 2), unit="um", wavelength=0.852,
               polarization="tm", substrate="silver", defect=Binary(0.1, 0.1), mode=0)
    figure.savefig("overview.png", dpi=90)


if __name__ == "__main__":
    main()
