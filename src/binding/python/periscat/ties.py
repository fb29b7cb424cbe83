"""The chain rule from a caller's parameters to the options' numbers, spelled as the sums that -derivatives takes.

Only the caller's function of the keywords is differenced. No solve is.
"""
from functools import partial
from typing import Any, Callable

import numpy as np
from numpy.typing import NDArray

from .differences import NoDerivative, Samples, Vector, differentiate
from .errors import InputError
from .option_numbers import MATERIAL, entries_of
from .options import Options
from .problem import stated_options

Keywords = Callable[[Vector], dict[str, Any]]
Stated = tuple[list[str], NDArray[np.float64], Options]  # see stated_options()

DIGITS = 10  # of a factor. Rounding makes the rates of edges that move together equal
NO_CHANGE = "0*period:0"  # every problem has that number


def option_samples(option: str, stated: list[Options]) -> Samples:
    """From the options a step below, at, and a step above the parameter's value.

    Each number of a material is a group of its own, since a k far below n may still absorb much.
    """
    entries = [entries_of(option, options) for options in stated]
    if len({len(own) for own in entries}) > 1:
        raise ValueError(f"{option} changes its count of numbers")
    if len({tuple(entry.rest for entry in own) for own in entries}) > 1:
        remedy = "; work out its index n + ik in the model" if MATERIAL.fullmatch(option) else ""
        raise ValueError(f"{option} does not change as a number that has derivatives{remedy}")
    rows = np.array([[number for entry in own for number in entry.numbers] for own in entries], float)
    if not np.isfinite(rows).all():
        raise ValueError(f"{option} does not change as a finite number")
    groups = {option: rows}
    if MATERIAL.fullmatch(option):
        groups = {f"{option}:{i}": rows[:, i:i + 1] for i in range(rows.shape[1])}
    return {group: own for group, own in groups.items() if (own != own[1]).any()}


def sample_options(keywords: Keywords, x: Vector, index: int, middle: Stated, step: float) -> Samples:
    below, above = (stated_options(keywords(x + move * (np.arange(len(x)) == index))) for move in (-step, step))
    if below[0] != above[0] or not np.array_equal(below[1], above[1]):
        raise NoDerivative("it changes the probes, or the text of options")
    stated = [below[2], middle[2], above[2]]
    samples: Samples = {}
    for option in sorted({*below[2], *middle[2], *above[2]}):
        if len({options.get(option, "") for options in stated}) > 1:
            samples |= option_samples(option, stated)
    return samples


def tied_sum(keywords: Keywords, x: Vector, index: int, stated: Stated, may_rest: bool) -> str:
    try:
        with np.errstate(all="ignore"):
            rates = differentiate(partial(sample_options, keywords, x, index, stated), x[index])
    except (ValueError, ArithmeticError, NoDerivative) as error:
        raise InputError(f"cannot differentiate the model in parameter {index}, at {x[index]:.12g}: {error}") from None
    terms = [f"{rate:+.{DIGITS}g}*{group}" + ("" if ":" in group else f":{i}")
             for group, own in rates.items() for i, rate in enumerate(own) if not np.isnan(rate)]
    if not terms and not may_rest:
        raise InputError(f"parameter {index} changes no number of the problem, at {x[index]:.12g}")
    return "".join(terms).removeprefix("+") or NO_CHANGE


def with_derivatives(keywords: Keywords, x: Vector, may_rest: bool = False) -> dict[str, Any]:
    """The keywords at x, with an entry of `derivatives` for each parameter, unless the caller has given those.

    A parameter that changes nothing is refused unless it `may_rest`, as it may at one point of a fit.
    """
    own = keywords(x.copy())
    stated = stated_options(own)
    if "derivatives" in stated[2]:
        return own
    return own | {"derivatives": [tied_sum(keywords, x, index, stated, may_rest) for index in range(len(x))]}
