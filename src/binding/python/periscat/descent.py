"""Runs SciPy's least squares, and ends it once more solves would change nothing that the data can tell."""
from typing import NamedTuple

import numpy as np

from .measurements import Array
from .misfit import Misfit

SETTLED = 0.1  # standard deviations, by which the values may be off the least misfit
CLOSEST = 1e-3  # the same shrinks with residuals that are smaller than the uncertainties, down to this share
MOST_TRIALS = 50  # of parameters
CHECKED = 3  # points, at which a last step is solved
LONGEST_CHANGE = 10  # of any residual in such a step


class End(NamedTuple):
    values: Array
    residuals: Array
    rates: Array
    settled: bool


def newton_step(residuals: Array, rates: Array, room: Array) -> Array:
    """Gauss-Newton's, between the two rows of `room`."""
    from scipy.optimize import lsq_linear

    lengths = np.linalg.norm(rates, axis=0)
    lengths[lengths == 0] = 1
    return np.asarray(lsq_linear(rates / lengths, -residuals, tuple(room * lengths), method="bvls").x / lengths)


def is_linear(misfit: Misfit, x: Array, change: Array, expected: Array, slack: float) -> bool:
    """Whether solves at x give the expected residuals, at the points where the step to x changes them most."""
    shares = np.bincount(misfit.owners, change**2)
    checked = [number for number in np.argsort(-shares)[:CHECKED] if shares[number] > 0]
    allowed, off = slack**2 * shares[checked].sum() / shares.sum(), 0.0
    for number in checked:
        off += np.sum((misfit.at_point(x, number)[0] - expected[misfit.owners == number])**2)
        if off > allowed:
            return False
    return True


def end_from(misfit: Misfit, x: Array, bounds: Array) -> End:
    """It is settled if the next step is short, or so nearly linear that most points need no solve after it."""
    residuals, rates = misfit(x)
    step = newton_step(residuals, rates, bounds - x)
    change, last = rates @ step, np.clip(x + step, bounds[0], bounds[1])
    expected = residuals + change
    slack = SETTLED * np.clip(np.sqrt(np.mean(expected**2)), CLOSEST, 1)
    if np.linalg.norm(change) <= slack:
        return End(x, residuals, rates, True)
    may_end = len(np.unique(misfit.owners)) > 3 * CHECKED and ((bounds[0] < last) & (last < bounds[1])).all()
    if may_end and abs(change).max() < LONGEST_CHANGE and is_linear(misfit, last, change, expected, slack):
        return End(last, expected, rates, True)
    return End(x, residuals, rates, False)


def least_misfit(misfit: Misfit, guess: Array, bounds: Array, scales: Array) -> End:
    """SciPy sees x over its scales, which are powers of 2. It would move any x within 1e-10 of a bound."""
    from scipy.optimize import least_squares

    def jacobian(scaled: Array) -> Array:
        """SciPy asks for it at each x that it accepts."""
        if (end := end_from(misfit, scaled * scales, bounds)).settled:
            raise StopIteration(end)
        return end.rates * scales

    try:
        found = least_squares(lambda scaled: misfit(scaled * scales)[0], guess / scales, jacobian,
                              tuple(bounds / scales), x_scale="jac", gtol=None, max_nfev=MOST_TRIALS)
    except StopIteration as stop:
        return End(*stop.value)
    return end_from(misfit, found.x * scales, bounds)
