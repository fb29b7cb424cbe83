"""Draw a resonance, a gradient and a conical field of one defect: a rod of twelve sides on a conducting grating.

This is the README's figure, drawn straight from the arrays of two results. Lengths are in periods.
"""
from typing import Any

import numpy as np
from matplotlib.figure import Figure

import periscat

TURNS = np.arange(12) * np.pi / 6
CORNERS = np.column_stack([np.cos(TURNS), np.sin(TURNS)])
CENTER, AMPLITUDE, AZIMUTH = (0, 1.25), 0.15, 40
STRUCTURE: dict[str, Any] = dict(surface=periscat.Sine(AMPLITUDE, phase=-np.pi / 2), tol=1e-2,
                                 bodies=[periscat.Polygon(CORNERS, material=2, center=CENTER)])
WIDE, CLOSE = (-3, 3, -0.7, 5.3), (-1.7, 1.7, -0.55, 2.85)  # left, right, bottom and top
GRID = periscat.Grid(WIDE[:2], WIDE[2:], (151, 151))


def frame(axes: Any, title: str, caption: str, window: tuple[float, ...], outline: str) -> None:
    """The grating, the rod and the labels."""
    x1 = np.linspace(window[0], window[1], 400)
    axes.fill_between(x1, window[2], -AMPLITUDE * np.cos(2 * np.pi * x1), facecolor="#aab2bd", edgecolor="#39424e",
                      zorder=2)
    axes.fill(*(CORNERS + CENTER).T, fill=False, edgecolor=outline, linewidth=1)
    axes.set(xlim=window[:2], ylim=window[2:], xticks=[], yticks=[], aspect="equal")
    axes.set_title(title, fontsize=15, fontweight="bold", color="#222b36")
    axes.set_xlabel(caption, fontsize=11.5, color="#222b36", linespacing=1.4)
    axes.spines[:].set_color("#aab2bd")


def draw_pole(axes: Any, found: periscat.Result) -> None:
    field = found.resonance_fields[0].field.value
    field = (field / field.flat[np.nanargmax(np.abs(field))]).real
    axes.imshow(np.arcsinh(8 * np.nan_to_num(field)), origin="lower", extent=WIDE, cmap="RdBu_r", vmin=-np.arcsinh(8),
                vmax=np.arcsinh(8), interpolation="bicubic")  # arcsinh brings out the weak waves that leak away
    k0 = found.resonances.value[0]
    frame(axes, "A pole", f"The field of a rod's resonance at\n$k_0$ = {k0.real:.4f} − {-k0.imag:.4f}i, "
          f"with Q = {found.resonances.q[0]:.0f}", WIDE, "#222b36")


def draw_gradient(axes: Any, found: periscat.Result) -> None:
    rates = found.jacobian.resonances.q[0].reshape(-1, 2)
    corners = CORNERS + CENTER
    axes.fill(*corners.T, color="#dcebf7")
    axes.quiver(*corners.T, *rates.T, color="#c2272d", angles="xy", scale_units="xy",
                scale=np.hypot(*rates.T).max() / 0.55, width=0.011, zorder=3)
    axes.plot(*corners.T, "o", color="#222b36", markersize=4, zorder=4)
    frame(axes, "A gradient", "How to move each corner\nto raise that Q", CLOSE, "#222b36")


def draw_conical(axes: Any, lit: periscat.Result) -> None:
    size = np.nan_to_num(np.hypot(np.abs(lit.field.e3), np.abs(lit.field.b3)))
    axes.imshow(size, origin="lower", extent=WIDE, cmap="magma", vmin=0, vmax=np.percentile(size, 99.8),
                interpolation="bicubic")
    frame(axes, "A conical field", f"The size of $(E_3, B_3)$ under a beam\nturned {AZIMUTH}° toward the grooves",
          WIDE, "white")


def main() -> None:
    found = periscat.solve(**STRUCTURE, grid=GRID, resonances=(1.26, 1.29), resonance_q=150,
                           derivatives="body1_vertices")
    lit = periscat.solve(**STRUCTURE, grid=GRID, wavelength=0.7,
                         incidence=periscat.Beam(50, waist=1.2, focus=CENTER, azimuth=AZIMUTH))
    figure = Figure(figsize=(10, 4.05), layout="constrained")
    panes = figure.subplots(1, 3)
    draw_pole(panes[0], found)
    draw_gradient(panes[1], found)
    draw_conical(panes[2], lit)
    figure.savefig("overview.png", dpi=135)


if __name__ == "__main__":
    main()
