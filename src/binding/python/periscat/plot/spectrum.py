"""The marching operators: their eigenvalues, and the norms of their powers."""
from functools import partial
from typing import Iterator

import numpy as np

from .panel import Axes, Group, Panel, add_legend

SIDES = (("right", "$R^+$", "o"), ("left", "$R^-$", "x"))


def spectrum_panels(solve: Group) -> Iterator[Panel]:
    if "spectrum" in solve:
        yield Panel("spectrum", partial(draw_eigenvalues, solve["spectrum"]))
        yield Panel("norms", partial(draw_norms, solve["spectrum"]))


def draw_eigenvalues(spectrum: Group, axes: Axes) -> None:
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 361))
    axes.plot(circle.real, circle.imag, color="0.5", linewidth=0.8, label="unit circle")
    for side, label, marker in SIDES:
        eigenvalues = spectrum[side]["eigenvalues/value"][()]
        axes.plot(eigenvalues.real, eigenvalues.imag, marker, fillstyle="none", markersize=5, label=label)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set(xlabel="real part", ylabel="imaginary part", title="Eigenvalues")
    add_legend(axes)


def draw_norms(spectrum: Group, axes: Axes) -> None:
    axes.axhline(1, color="0.5", linewidth=0.8)
    for side, label, marker in SIDES:
        table, first = spectrum[side]["power_norms"], spectrum[side].attrs["contracting_power"]
        note = f", below 1 from $j$ = {first}" if first > 0 else ""
        axes.loglog(table["power"][()], table["norm"][()], marker=marker, fillstyle="none", label=label + note)
    axes.set(xlabel="power $j$", ylabel=r"$\Vert R^j \Vert$", title="Norms of the powers")
    add_legend(axes)
