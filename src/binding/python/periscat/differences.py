"""Differentiates a function whose scale is not known, by central differences with ever shorter steps.

The function gives groups of numbers. Each group has a unit of its own, and so is judged alone. A long step may jump
over all that is not linear, and a short one is lost in rounding. So the shortest pair of steps that agree beyond
rounding tells which estimates are true, and the most precise of those is taken.
"""
import math
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from operator import attrgetter
from typing import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Rows = NDArray[np.float64]  # a group's numbers a step below, at, and a step above the parameter's value
Samples = dict[str, Rows]  # of the groups that change
Sampler = Callable[[float], Samples]  # takes the step. It raises ValueError or ArithmeticError outside its domain

FIRST_STEP = 2.0**-12  # of the parameter's size, or of 1 if that is more
SAFE_STEP = 2.0**-18  # of its size alone: no longer step ends the search
LAST_STEP = 2.0**-45  # of its size, or of LEAST_SIZE if that is more
LEAST_SIZE = 2.0**-15
LONGEST_STEP = 2.0**70
RATIO = 13  # of two steps. With a power of 2, their roundings would often agree
STEP_BITS = 12  # so few that a step is added to a number without rounding
CLEAR_CHANGE = 2.0**-16  # of a group, relative to its size, that the longest step must reach
AGREEMENT = 1e-6  # of two steps' rates, relative to the slope
SAME = 1e-5  # the gap, likewise, within which two estimates are the same
ROUGH = 1e-2  # the error, likewise, of a change that is roughly linear
MARGIN = 10  # on the errors of two estimates that are not sure, beyond which they contradict each other
ROUNDING = 2 * np.finfo(float).eps


class NoDerivative(Exception):
    """From a sampler: a change that has no derivative, and that a shorter step would only hide in rounding."""


@dataclass(frozen=True)
class Estimate:
    """Of one group, from two steps. It is extrapolated to a step of 0."""
    rates: Vector  # NaN for a number that neither step changes
    step: float  # the shorter
    error: float
    slope: float  # the steepest to either side, which does not vanish at an extremum

    @property
    def is_sure(self) -> bool:
        return self.error < AGREEMENT * self.slope


def change_of(samples: Rows) -> float:
    return float(np.abs(samples - samples[1]).max())


def relative_change(samples: Rows) -> float:
    """A group that is 0 counts as of size 1. Any change would seem large beside it, however short the step."""
    return change_of(samples) / (float(np.abs(samples[1]).max()) or 1)


def estimate(steps: tuple[float, float], samples: list[Rows]) -> Estimate:
    """The slopes to the two sides differ in proportion to the step, unless it spans a kink or a peak."""
    ratio, size = steps[0] / steps[1], np.abs(samples[1]).max()
    slopes = [np.diff(own, axis=0) / step for step, own in zip(steps, samples)]
    coarse, fine = (own.mean(axis=0) for own in slopes)
    kink = np.diff(slopes[1] - slopes[0] / ratio, axis=0)
    changed = np.concatenate(slopes).any(axis=0)
    error = np.abs(fine - coarse).max() + np.abs(kink).max() + ROUNDING * size / steps[1]
    return Estimate(np.where(changed, fine + (fine - coarse) / (ratio**2 - 1), np.nan), steps[1],
                    math.inf if math.isnan(error) else error, change_of(samples[1]) / steps[1])


def with_few_bits(step: float) -> float:
    mantissa, exponent = math.frexp(step)
    return math.ldexp(round(mantissa * 2**STEP_BITS), exponent - STEP_BITS)


class Differences:
    """The samples at each step so far."""

    def __init__(self) -> None:
        self.sampled: dict[float, Samples] = {}

    def groups(self) -> list[str]:
        return sorted({group for samples in self.sampled.values() for group in samples})

    def rows(self, group: str) -> dict[float, Rows]:
        """From the longest step on."""
        middle = next(samples[group][1] for samples in self.sampled.values() if group in samples)
        return {step: self.sampled[step].get(group, np.array([middle] * 3)) for step in sorted(self.sampled)[::-1]}

    def is_sure(self, group: str) -> bool:
        return any(own.is_sure for own in estimates(self.rows(group)))

    def needs_longer(self, group: str) -> bool:
        """No step is worth taking beyond one that doubles the group."""
        change = max(map(relative_change, self.rows(group).values()))
        return change < CLEAR_CHANGE or (change < 1 and not self.is_sure(group))


def estimates(rows: dict[float, Rows]) -> Iterator[Estimate]:
    return (estimate(steps, [rows[step] for step in steps]) for steps in pairwise(rows))


def shorten(sample: Sampler, step: float, size: float) -> Differences:
    """It raises the last error if fewer than two steps stay within the function's domain."""
    differences, failure = Differences(), None
    while step > LAST_STEP * max(size, LEAST_SIZE):
        try:
            differences.sampled[step] = sample(step)
        except (ValueError, ArithmeticError) as error:
            differences, failure = Differences(), error
        is_safe = step < SAFE_STEP * size and len(differences.sampled) > 1
        if is_safe and all(map(differences.is_sure, differences.groups())):
            break
        step = with_few_bits(step / RATIO)
    if failure and len(differences.sampled) < 2:
        raise failure
    return differences


def lengthen(sample: Sampler, step: float, differences: Differences) -> None:
    """For a parameter that is far below its natural scale. So far from its value, the function may fail in any way."""
    with suppress(Exception):
        while step < LONGEST_STEP:
            if (groups := differences.groups()) and not any(map(differences.needs_longer, groups)):
                return
            step = with_few_bits(step * RATIO)
            differences.sampled[step] = sample(step)


def gap(one: Estimate, other: Estimate) -> float:
    return float(np.abs(np.nan_to_num(one.rates) - np.nan_to_num(other.rates)).max())


def true_estimates(every: list[Estimate]) -> list[Estimate]:
    """The sure ones that agree with the last of them. One may be sure by chance, so that last should follow another.

    If none is sure, they are those that no shorter step contradicts. But beside a roughly linear change, a step that
    changes nothing is taken to be lost in the function's own rounding.
    """
    sure = [own for own in every if own.is_sure]
    if confirmed := [own for longer, own in pairwise(every) if longer.is_sure and own.is_sure] or sure:
        last = confirmed[-1]
        return [own for own in sure if own.step >= last.step and gap(own, last) <= SAME * last.slope]
    if any(own.error < ROUGH * own.slope for own in every):
        every = [own for own in every if own.slope > 0]
    return [own for i, own in enumerate(every)
            if not any(gap(own, shorter) > MARGIN * (own.error + shorter.error) for shorter in every[i + 1:])]


def best_estimate(group: str, rows: dict[float, Rows], first: float, relative_slope: float) -> Estimate:
    """One that is not sure, as at an inflection, needs an error that is slight beside some slope.

    That is the group's own over a longer step, or the `relative_slope` of any group over the `first` step.
    """
    def is_fair(own: Estimate) -> bool:
        slopes = [change_of(samples) / step for step, samples in rows.items() if step >= own.step]
        size = float(np.abs(rows[own.step][1]).max())
        return own.error <= SAME * max(slopes + [relative_slope * size] * (own.step < first))

    if fair := list(filter(is_fair, true_estimates(list(estimates(rows))))):
        return min(fair, key=attrgetter("error"))
    raise ValueError(f"{group} does not change smoothly")


def differentiate(sample: Sampler, value: float) -> dict[str, Vector]:
    """The rates of each group, with NaN for a number that does not change."""
    first = with_few_bits(FIRST_STEP * max(abs(value), 1))
    differences = shorten(sample, first, abs(value))
    step, samples = next(iter(differences.sampled.items()))
    relative_slope = max(map(relative_change, samples.values()), default=0) / step
    if step == first:
        lengthen(sample, first, differences)
    return {group: best_estimate(group, differences.rows(group), first, relative_slope).rates
            for group in differences.groups()}
