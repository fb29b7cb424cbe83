"""Choose the etch depth at which a grating coupler takes the most light from a fibre into a film of silicon.

The coupler is that of examples/devices/grating_coupler.options. Lengths are in micrometres.
"""
from matplotlib.figure import Figure
from scipy.optimize import minimize_scalar

import periscat

tried: dict[float, float] = {}


def coupling(depth: float) -> float:
    """The share of the beam's power that leaves to the left in the film's mode."""
    result = periscat.solve(unit="um", wavelength=1.55, layers=[periscat.Layer("silicon", 0.22)], substrate="silica",
                            defect=periscat.Binary(depth=depth, width=0.315, period=0.63, count=20),
                            incidence=periscat.Beam(angle=-11, waist=5.2, focus=(4, 0)), tol=1e-4)
    return tried.setdefault(depth, float(result.left_modes.efficiency[0]))


def main() -> None:
    best = minimize_scalar(lambda depth: -coupling(depth), bounds=(0.03, 0.12), method="bounded",
                           options={"xatol": 2e-4})
    print(f"depth {best.x:.4f} um couples {-best.fun:.4f} of the power, after {len(tried)} solves")

    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.add_subplot(xlabel="etch depth, in µm", ylabel="share of the beam in the mode")
    axes.plot(list(tried), list(tried.values()), "o", label="tried")
    axes.plot(best.x, -best.fun, "*", markersize=14, label="best")
    axes.legend()
    figure.savefig("design_coupler.png", dpi=90)


if __name__ == "__main__":
    main()
