"""Large problems, and how their cost grows."""
import subprocess
import sys
from pathlib import Path
from typing import Any, Callable, Iterator

import numpy as np
from matplotlib.figure import Figure

from paper_examples import HERE, Curves
from timing import Points, Solver, print_table

SINE = "-surface_type sine -surface_amplitude 0.15"
HOLLOW = f"{SINE} -defect_type flat -wavelength 0.83"
RIPPLE = "-surface_type sine -surface_amplitude 0.05"
LONE_BUMP = "-defect_type bump -defect_height 0.1"
NEAR = [(0.2, 0.7), (-0.3, 1.0)]
BUMP = "-defect_type bump -defect_height 0.1 -far_field_fan 90"
LONG = "-period 100.3 -surface_type sawtooth -surface_blaze 2 -defect_type flat -source 0,5 -power -tol 1e-8"
LAYERS = [4, 10, 40, 100]


def table(path: Path, heights: Callable[[Any], Any], facets: int) -> str:
    x1 = np.linspace(0, 1, facets + 1)
    x2 = heights(x1)
    np.savetxt(path, np.column_stack([x1, [*x2[:-1], x2[0]]]))
    return f"-surface_type file -surface_file {path} -angle 30"


def scan(solver: Solver, facets: int) -> str:
    """The sine, with noise of a tenth of a facet's width."""
    noise = np.random.default_rng(1).normal(0, 0.1 / facets, facets + 1)
    surface = table(solver.folder / f"scan_{facets}.txt", lambda x1: 0.15 * np.sin(2 * np.pi * x1) + noise, facets)
    return f"{surface} -wavelength 0.83 -tol 1e-6"


def stack(layers: int, surface: str = RIPPLE, shape: str = "conformal") -> str:
    shapes = " ".join(f"-layer{i + 1}_type {shape}" for i in range(layers))
    materials, thicknesses = (",".join((pair * layers)[:layers]) for pair in (["1.45", "2.1"], ["0.17", "0.12"]))
    return (f"{surface} -period 0.8 -layer_materials {materials} {shapes} "
            f"-layer_thicknesses {thicknesses} -substrate 1.5 -tol 1e-8")


def shallow(wavelengths: int) -> str:
    return f"-period {wavelengths + 0.3} -surface_type sine -surface_amplitude 0.3 -tol 1e-8"


def surveyed(seed: int) -> tuple[str, Points]:
    shown = subprocess.run([sys.executable, str(HERE.parent / "survey/survey.py"), "--show", str(seed)],
                           capture_output=True, text=True, check=True).stdout.splitlines()
    words = shown[0].split()[1:]
    words[words.index("-tol") + 1] = "1e-10"
    return " ".join(words), [(float(x1), float(x2)) for x1, x2 in map(str.split, shown[1:])]


def problems(solver: Solver) -> Iterator[tuple[str, str, Points]]:
    yield ("A sine at 200 wavelengths, orders only",
           f"{SINE} -angle 30 -sweep wavelength -sweep_values 0.6:1.4:200 -tol 1e-8 -orders_only", [])
    yield ("The lamellar metal grating, orders only", "-surface_type binary -surface_depth 1 -surface_width 0.5 "
           "-substrate 0.22+6.71i -polarization tm -angle 30 -tol 1e-9 -orders_only", [])
    yield ("A sine in 101 rows, rounded to three decimals",
           table(solver.folder / "rounded.txt", lambda x1: np.round(0.15 * np.sin(2 * np.pi * x1), 3), 100), [])
    yield "1,000 noisy facets, orders only", f"{scan(solver, 1000)} -orders_only", []
    yield "The same, with a bump and its far field", f"{scan(solver, 1000)} {BUMP}", []
    yield "A source 1,000 periods from the defect", f"{HOLLOW} -source 1000,1", NEAR
    yield "A probe 200 periods up", f"{HOLLOW} -angle 30", [(0.2, 200)]
    yield "A source 200 periods up", f"{HOLLOW} -source 0,200", NEAR
    yield "A period of 100 wavelengths, with its power balance", LONG, []
    yield ("Soft X-rays on a period of 538 wavelengths, orders only", "-surface_type sawtooth -surface_blaze 1 "
           "-surface_antiblaze 5 -period 1666.67 -wavelength 3.1 -angle 86 -tol 1e-4 -orders_only", [])
    yield ("Example 4 in TM, with a period of one wavelength", "-surface_type binary -surface_depth 0.5 "
           "-surface_width 0.25 -defect_type flat -source 0,1.5 -polarization tm", NEAR)
    for seed in 920024, 920128:
        options, probes = surveyed(seed)
        yield f"Survey seed {seed}, likewise", options, probes
        yield "The same, with -verify", f"{options} -verify", probes


def large(solver: Solver, _: Curves) -> None:
    def rows() -> Iterator[list[object]]:
        for title, options, probes in problems(solver):
            run = solver.time(options, probes)
            points = run.summary.get("curves", [run.summary])
            yield [title, f"{run.summary['parameters']['tol']:.0e}",
                   f"{max(point['error_estimate'] for point in points):.0e}", f"{run.seconds:.2f}",
                   f"{run.megabytes:.0f}"]
    print_table("Large problems", ["Problem", "-tol", "Estimate", "Seconds", "MB"], rows())


def growth(solver: Solver, _: Curves) -> None:
    families: dict[str, tuple[list[int], Callable[[int], str]]] = {
        "Facets, orders only": ([30, 100, 300, 1000, 3000], lambda size: f"{scan(solver, size)} -orders_only"),
        "Layers, orders only": ([3, 10, 30, 100], lambda size: f"{stack(size)} -angle 20 -orders_only"),
        "Layers, a source": (LAYERS, lambda size: f"{stack(size)} -source 0,1"),
        "Flat layers, a grating": (LAYERS, lambda size: f"{stack(size, RIPPLE, 'flat')} -source 0,1"),
        "Flat layers, a bump": (LAYERS, lambda size: f"{stack(size, LONE_BUMP, 'flat')} -source 0,1"),
        "Wavelengths, orders only": ([10, 30, 100, 300], lambda size: f"{shallow(size)} -angle 70 -orders_only"),
        "Wavelengths, a source": ([10, 30, 100, 300], lambda size: f"{shallow(size)} -source 0,5")}
    figure = Figure(figsize=(10, 3.6), layout="constrained")
    panes = [figure.add_subplot(1, 2, i + 1, xscale="log", yscale="log", ylabel=label,
                                xlabel="facets, layers, or wavelengths in a period")
             for i, label in enumerate(["seconds", "MB"])]

    def rows() -> Iterator[list[object]]:
        for name, (sizes, options) in families.items():
            runs = [solver.time(options(size)) for size in sizes]
            figures = [[run.seconds for run in runs], [run.megabytes for run in runs]]
            for pane, own in zip(panes, figures):
                pane.plot(sizes, own, "o-", label=name)
            for i in range(2, len(sizes)):
                yield [name, f"{sizes[i - 2]} to {sizes[i]}", f"{runs[i].seconds:.2f}", f"{runs[i].megabytes:.0f}",
                       *(f"{own[i] / own[i - 2]:.1f}" for own in figures)]
    print_table("Ten times the size", ["Size", "From and to", "Seconds", "MB", "Time grows", "Memory grows"], rows())
    for pane in panes:
        pane.grid(alpha=0.3)
    panes[1].legend(fontsize="small", loc="upper left", bbox_to_anchor=(1, 1))
    figure.savefig(solver.folder / "growth.png", dpi=100)
    print(f"\nThe curves are in {solver.folder / 'growth.png'}")
