"""Find the depth and the width of one odd groove in a grating, from the power that it scatters in nine directions.

The data are synthetic, from a solve with noise added; put your own measurement in their place. Only the defect changes
from solve to solve, so the solver keeps the periodic cell and its marching operators. Each solve also gives the
derivatives that the fit needs.
"""
import functools
from typing import Sequence

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.optimize import least_squares

import periscat

TRUTH, GUESS = (0.32, 0.55), (0.25, 0.45)  # depth and width, in periods
NOISE = 1e-3  # of the largest datum
DIRECTIONS = np.radians(np.linspace(10, 170, 9))

solver = periscat.Solver(surface=periscat.Binary(depth=0.2, width=0.4), wavelength=0.9, angle=20, tol=1e-5)


def pattern(shape: Sequence[float], directions: NDArray[np.float64]) -> NDArray[np.float64]:
    """|F|^2."""
    result = solver.solve(defect=periscat.Binary(shape[0], shape[1]), far_field=directions, derivatives=None)
    return np.asarray(np.abs(result.far_field.value)**2)


@functools.lru_cache(maxsize=1)
def pattern_and_jacobian(depth: float, width: float) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """SciPy asks for the two in turn, and one solve serves both."""
    result = solver.solve(defect=periscat.Binary(depth, width), far_field=DIRECTIONS,
                          derivatives=["defect_depth", "defect_width"])
    field, rates = result.far_field.value, result.jacobian.far_field.value
    return np.abs(field)**2, 2 * np.real(field.conj()[:, None] * rates)


def main() -> None:
    exact = pattern(TRUTH, DIRECTIONS)
    noise = NOISE * exact.max()
    data = exact + np.random.default_rng(1).normal(0, noise, len(exact))

    fit = least_squares(lambda shape: (pattern_and_jacobian(*shape)[0] - data) / noise, GUESS,
                        lambda shape: pattern_and_jacobian(*shape)[1] / noise, bounds=(0.05, 0.9), xtol=1e-5, ftol=1e-5)
    spread = np.sqrt(np.diag(np.linalg.inv(fit.jac.T @ fit.jac)))
    for name, value, deviation, truth in zip(("depth", "width"), fit.x, spread, TRUTH):
        print(f"{name} {value:.5f} +- {deviation:.5f}, truly {truth}")

    fan = np.linspace(1, 179, 179)
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.add_subplot(xlabel="direction, in degrees from the +x1 axis", ylabel="|F|²")
    axes.plot(fan, pattern(GUESS, np.radians(fan)), ":", label="first guess")
    axes.plot(fan, pattern(fit.x, np.radians(fan)), label="fit")
    axes.plot(np.degrees(DIRECTIONS), data, "ko", label="synthetic data")
    axes.legend()
    figure.savefig("fit_groove.png", dpi=90)


if __name__ == "__main__":
    main()
