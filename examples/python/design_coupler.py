"""Shape every groove of a grating coupler, so that it takes the most light from a fibre into a film of silicon.

The start is examples/devices/grating_coupler.options. The parameters are the place of each wall,
and the common depth. Lengths are in micrometres.
"""
import argparse
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.optimize import LinearConstraint, minimize

import periscat

Vector = NDArray[np.float64]

FILM: dict[str, Any] = dict(unit="um", wavelength=1.55, layers=[periscat.Layer("silicon", 0.22)], substrate="silica",
                            incidence=periscat.Beam(angle=-11, waist=5.2, focus=(4, 0)))
WIDTH, DEPTH = 0.315, 0.07  # at the start, of every groove and tooth
NARROWEST, DEPTHS = 0.06, (0.03, 0.15)  # what can be etched
DEPTH_UNIT = 0.05  # in which the depth matters about as much as a wall's place does in micrometres


def outline(x: Vector) -> Vector:
    """The grooves' corners."""
    walls, depth = x[:-1], DEPTH_UNIT * x[-1]
    return np.column_stack([np.repeat(walls, 2), np.tile([0, -depth, -depth, 0], len(walls) // 2)])


def grooves(x: Vector) -> dict[str, Any]:
    return dict(defect=periscat.Polyline(outline(x)))


def optimise(start: Vector, steps: int) -> tuple[Vector, list[float]]:
    """The best parameters, and the share of the beam in the mode at each solve."""
    objective = periscat.Objective(grooves, {"left_modes[0].efficiency": -1}, tol=1e-2, **FILM)
    bounds = [*[(None, None)] * (len(start) - 1), np.divide(DEPTHS, DEPTH_UNIT)]
    widths = LinearConstraint(np.diff(np.eye(len(start))[:-1], axis=0), NARROWEST, np.inf)
    shares = []

    def recorded(x: Vector) -> tuple[float, Vector]:
        value, gradient = objective(x)
        shares.append(-value)
        return value, gradient

    best = minimize(recorded, start, jac=True, method="SLSQP", bounds=bounds, constraints=widths,
                    options={"maxiter": steps, "ftol": 1e-6})
    return best.x, shares


def draw(start: Vector, best: Vector, shares: list[float]) -> None:
    figure = Figure(figsize=(8, 5), layout="constrained")
    progress, shapes = figure.subplots(2, gridspec_kw={"height_ratios": (3, 2)})
    progress.plot(range(1, len(shares) + 1), shares, ".-")
    progress.set(xlabel="solve", ylabel="share of the beam in the mode")
    shapes.plot(*outline(start).T, color="0.7", label="start")
    shapes.plot(*outline(best).T, label="optimised")
    shapes.set(xlabel="x1, in µm", ylabel="x2, in µm", ylim=(-0.22, 0.02))
    shapes.legend(loc="lower right", ncols=2)
    figure.savefig("design_coupler.png", dpi=80)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--grooves", type=int, default=20)
    parser.add_argument("--steps", type=int, default=60, help="of the optimiser, at most")
    args = parser.parse_args()
    start = np.append(WIDTH * (np.arange(2 * args.grooves) - 0.5), DEPTH / DEPTH_UNIT)
    best, shares = optimise(start, args.steps)
    checked = periscat.solve(**FILM, **grooves(best), tol=1e-3, verify=True)
    print(f"the mode takes {shares[0]:.4f} of the beam at the start, and {checked.left_modes.efficiency[0]:.4f} "
          f"after {len(shares)} solves")
    print(f"the verifying solve differs by {checked.verification.difference:.0e}")
    print(f"depth {DEPTH_UNIT * best[-1]:.4f}; the walls are at", *(f"{wall:.4f}" for wall in best[:-1]))
    draw(start, best, shares)


if __name__ == "__main__":
    main()
