"""Fits a model's parameters to measured results, by least squares."""
import os
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, Iterator, Mapping

import numpy as np
from numpy.typing import ArrayLike

from .descent import SETTLED, End, end_from, least_misfit, newton_step
from .errors import AccuracyWarning, Error, InputError, InputWarning
from .measurements import Array, measurements, real_array
from .misfit import Misfit
from .model import Model, ModelSolver, parameter_vector
from .solver import warn

RANK = 1e-8  # the least singular value that counts, of a Jacobian with columns of length 1
NEAR_ZERO = 1e-4  # of the largest value that a parameter has had, or of its scale if it starts at 0
MOST_HALVINGS = 10  # of a first step


class BoundedMisfit(Misfit):
    """SciPy comes ever closer to a bound of 0, where a film or a groove is too thin to draw. So just beside such a
    bound, the residuals are continued linearly from a solve on it."""

    def __init__(self, bounds: Array, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.ends_at_zero, self.largest = (bounds == 0).any(axis=0), np.zeros(bounds.shape[1])

    def solve(self, x: Array, number: int) -> tuple[Array, Array]:
        self.largest = np.maximum(self.largest, abs(x))
        near = self.ends_at_zero & (x != 0) & (abs(x) < NEAR_ZERO * self.largest)
        if near.any():
            with suppress(Error):  # 0 may be refused, or have no derivative
                residuals, rates = self.at_point(np.where(near, 0, x), number)
                return residuals + rates @ np.where(near, x, 0), rates
        return super().solve(x, number)


class Fit:
    """The parameters that :func:`fit` has found, and how well they are known."""

    values: Array  #: These are the fitted parameters.
    covariance: Array  #: Their covariance follows from the stated uncertainties, and is not scaled by the residuals.
    deviations: Array  #: Their standard deviations are the roots of its diagonal.
    #: These are (fitted - measured)/uncertainty, under the names and in the shapes of the data.
    residuals: dict[str, Array]
    chi_squared: float  #: This is the sum of the squares of the residuals.

    def __init__(self, misfit: Misfit, end: End) -> None:
        self.values, self.covariance = end.values, covariance(end.rates)
        self.deviations = np.sqrt(np.diag(self.covariance))
        self.residuals, self.chi_squared = misfit.by_name(end.residuals), float(end.residuals @ end.residuals)
        self._data, self._points = misfit.data, misfit.points
        self._unit = misfit.solver.keywords(end.values, *misfit.points[misfit.owners[0]]).get("unit")

    def __repr__(self) -> str:
        found = ", ".join(f"{value:.6g} +- {deviation:.2g}" for value, deviation in zip(self.values, self.deviations))
        return f"<Fit with values {found}; chi_squared={self.chi_squared:.4g}>"

    def plot(self, path: str | os.PathLike[str] | None = None, *, xlabel: str = "point", dpi: int = 120) -> Any:
        """Draw the data, the fit and the residuals, and return the matplotlib figure.

        :param path: A file to write the picture to, as for :meth:`Result.plot`.
        :param xlabel: The label of the axis of the points.
        :param dpi: The number of pixels to an inch.
        """
        from .plot.fit import fit_figure  # matplotlib is slow to import
        from .plot.picture import deliver

        return deliver(partial(fit_figure, self._data, self.residuals, self._points, xlabel, self._unit),
                       None if path is None else Path(path), dpi)


def covariance(rates: Array) -> Array:
    """Infinite, if the data leave any combination of the parameters open."""
    lengths = np.linalg.norm(rates, axis=0)
    _, singular, axes = np.linalg.svd(rates / np.where(lengths > 0, lengths, 1), full_matrices=False)
    if singular[-1] < RANK:
        return np.full((len(lengths), len(lengths)), np.inf)
    return np.asarray((axes.T / singular**2) @ axes / np.outer(lengths, lengths))


def limits(bounds: ArrayLike | None, guess: Array) -> Array:
    """The lower ones, and the upper."""
    pairs = real_array("bounds", [(-np.inf, np.inf)] * len(guess) if bounds is None else bounds)
    if pairs.shape != (len(guess), 2) or not (pairs[:, 0] < pairs[:, 1]).all():
        raise InputError(f"bounds needs a pair (lower, upper) for each of the {len(guess)} parameters")
    if ((guess < pairs[:, 0]) | (guess > pairs[:, 1])).any():
        raise InputError("guess must lie within bounds")
    return pairs.T


def first_step(misfit: Misfit, guess: Array, bounds: Array) -> Array:
    """SciPy's is no longer than the guess. So from a bound of 0, the first is Gauss-Newton's."""
    if ((guess == 0) & (bounds == 0)).any() and not (end := end_from(misfit, guess, bounds)).settled:
        step = newton_step(end.residuals, end.rates, bounds - guess)
        for halvings in range(MOST_HALVINGS):
            trial = np.clip(guess + step / 2**halvings, bounds[0], bounds[1])
            if np.linalg.norm(misfit(trial)[0]) < np.linalg.norm(end.residuals):
                return np.asarray(trial)
    return guess


def descend(misfit: BoundedMisfit, guess: Array, bounds: Array) -> End:
    """A parameter's scale is its start, or if that is 0, what changes the residuals by 1."""
    start = first_step(misfit, guess, bounds)
    if (end := end_from(misfit, start, bounds)).settled:
        return end
    lengths = np.linalg.norm(end.rates, axis=0)
    widths = np.minimum(bounds[1] - bounds[0], 1 / np.where(lengths > 0, lengths, 1))
    scales = 2**np.round(np.log2(np.where(start == 0, widths, abs(start))))
    misfit.largest = np.maximum(misfit.largest, np.where(start == 0, scales, 0))
    return least_misfit(misfit, start, bounds, scales)


def faults(found: Fit, settled: bool, misfit: Misfit, bounds: Array) -> Iterator[str]:
    for first in misfit.misses[:1]:
        yield f"{len(misfit.misses)} of the fit's {len(misfit.known)} solves missed the tolerance; {first}"
    if not settled:
        yield "the fit did not settle; give a better guess, or a smaller tol"
    if np.isinf(found.deviations).any():
        yield "the data do not determine every parameter, so the covariance is infinite"
        return
    for index in np.flatnonzero(abs(bounds - found.values).min(axis=0) < SETTLED * found.deviations):
        yield f"parameter {index} lies at a bound, so the covariance does not give its error"


def fit(model: Model, guess: ArrayLike, measured: Mapping[str, tuple[ArrayLike, ArrayLike]], *, points: Any = None,
        bounds: ArrayLike | None = None, comm: Any = None, **problem: Any) -> Fit:
    """Find the parameters x at which the solves agree best with measured results, and return a :class:`Fit`.

    It runs SciPy's least squares, finds the minimum near the guess, and stops within about a tenth of a standard
    deviation of it. With ten points or more, a short last step is solved only at the three points that it changes most.
    If those follow the Jacobian, the residuals come from the Jacobian too.

    :param model: A function of x that returns keywords, as for an :class:`Objective`.
    :param guess: The x to start from.
    :param measured: The data and their standard deviation for any real results, by the text that would follow
        ``result.``, as in ``{"polarimetry[0].psi": (psi, 0.02)}``. NaN marks a missing datum, and a ``delta`` is
        compared modulo 360.
    :param points: A list of wavelengths, angles, pairs of them, or anything else that the model takes. Each has a solve
        of ``model(x, point)``, and the first axis of the data runs over them.
    :param bounds: A pair (lower, upper) for each parameter. Every shape within them should be valid, since a refused
        solve ends the fit.
    :param comm: An mpi4py communicator, whose ranks share each solve.
    :param problem: The other keywords of :func:`solve`.
    :raises Error: If a derivative does not exist.

    An :class:`AccuracyWarning` tells of a missed tolerance, of a fit that did not settle, and of a parameter that lies
    at a bound or that the data do not determine.
    """
    if points is not None and not np.iterable(points):
        raise InputError("points needs a list, such as the wavelengths")
    start, points = parameter_vector("guess", guess), None if points is None else list(points)
    data, ends = measurements(measured, None if points is None else len(points)), limits(bounds, start)
    if (count := sum(own.taken.sum() for own in data)) < len(start):
        raise InputError(f"{count} measured numbers cannot determine {len(start)} parameters")
    misfit = BoundedMisfit(ends, ModelSolver(model, problem, comm, may_rest=True), data, points)
    end = descend(misfit, start, ends)
    found = Fit(misfit, end)
    warn(misfit.doubts, InputWarning, 1)
    warn(faults(found, end.settled, misfit, ends), AccuracyWarning, 1)
    return found
