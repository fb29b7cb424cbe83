"""The chain rule from a caller's parameters to the options' numbers, spelled as the sums that -derivatives takes.

Only the caller's function of the keywords is differenced. No solve is.
"""
import re
from typing import Any, Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .problem import stated_options

Vector = NDArray[np.float64]
Keywords = Callable[[Vector], dict[str, Any]]
Rates = dict[str, float]  # by "option:index"

STEPS = 2.0**-np.arange(12, 48, 3)  # of a parameter's size, or of 1 if that is more
AGREEMENT = 1e-6  # of two steps' rates, relative to the largest
DIGITS = 10  # of a factor. Rounding makes the rates of edges that move together equal
MATERIAL = re.compile(r"cover|substrate|.*_materials?")


def numbers_of(option: str, text: str) -> list[float]:
    """As -derivatives counts them, with NaN for a word."""
    numbers = []
    for word in text.split(","):
        try:
            value = complex(re.sub("i$", "j", word))
        except ValueError:
            value = complex(np.nan, np.nan)
        numbers += [value.real, value.imag] if MATERIAL.fullmatch(option) else [value.real]
    return numbers * 2 if option.endswith("_scale") and len(numbers) == 1 else numbers


def option_rates(option: str, texts: Iterable[str], step: float) -> Rates:
    """From its texts a step below, at, and a step above the parameter's value."""
    below, middle, above = (numbers_of(option, text) for text in texts)
    if not len(below) == len(middle) == len(above):
        raise ValueError(f"{option} changes its count of numbers")
    rates = {f"{option}:{i}": (high - low) / (2 * step) for i, (low, own, high) in enumerate(zip(below, middle, above))
             if not np.isnan(own) and not low == own == high}
    if not rates or not np.isfinite(list(rates.values())).all():
        raise ValueError(f"{option} does not change as a finite number")
    return rates


def central_rates(keywords: Keywords, x: Vector, move: Vector) -> Rates:
    """Of the numbers that change."""
    with np.errstate(all="ignore"):
        words, probes, options = zip(*(stated_options(keywords(x + side * move)) for side in (-1, 0, 1)))
    if words[0] != words[2] or not np.array_equal(probes[0], probes[2]):
        raise ValueError("it changes the probes, or the text of options")
    rates: Rates = {}
    for option in sorted({*options[0], *options[1], *options[2]}):
        if len(set(texts := [own.get(option, "") for own in options])) > 1:
            rates |= option_rates(option, texts, move.sum())
    return rates


def extrapolated(coarse: Rates, fine: Rates) -> Rates | None:
    """To a step of 0, if the two agree."""
    if coarse.keys() != fine.keys():
        return None
    bound, gain = AGREEMENT * np.abs([0, *fine.values()]).max(), (STEPS[0] / STEPS[1])**2 - 1
    if any(abs(fine[key] - coarse[key]) > bound for key in fine):
        return None
    return {key: fine[key] + (fine[key] - coarse[key]) / gain for key in fine}


def parameter_rates(keywords: Keywords, x: Vector, index: int) -> Rates:
    """The step shrinks until two agree, since a long one may leave the function's domain."""
    coarse, cause = None, "the keywords do not change smoothly"
    for step in STEPS * 2.0**np.ceil(np.log2(max(abs(x[index]), 1))):
        try:
            fine = central_rates(keywords, x, step * (np.arange(len(x)) == index))
        except (ValueError, ArithmeticError) as error:
            coarse, cause = None, str(error)
            continue
        if coarse is not None and (rates := extrapolated(coarse, fine)) is not None:
            return rates
        coarse = fine
    raise InputError(f"cannot differentiate the model in parameter {index}, at {x[index]:.12g}: {cause}")


def tied_sum(keywords: Keywords, x: Vector, index: int) -> str:
    rates = parameter_rates(keywords, x, index)
    if not rates:
        raise InputError(f"parameter {index} changes no number of the problem, at {x[index]:.12g}")
    return "".join(f"{rate:+.{DIGITS}g}*{number}" for number, rate in rates.items()).removeprefix("+")


def with_derivatives(keywords: Keywords, x: Vector) -> dict[str, Any]:
    """The keywords at x, with an entry of `derivatives` for each parameter, unless the caller has given those."""
    own = keywords(x.copy())
    if "derivatives" in stated_options(own)[2]:
        return own
    return own | {"derivatives": [tied_sum(keywords, x, index) for index in range(len(x))]}
