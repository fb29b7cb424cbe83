"""The chain rule from a caller's parameters to the options' numbers, spelled as the sums that -derivatives takes.

Only the caller's function of the keywords is differenced. No solve is.
"""
import re
from functools import partial
from typing import Any, Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from .differences import NoDerivative, Rows, Samples, Vector, differentiate
from .errors import InputError
from .options import Options
from .problem import stated_options

Keywords = Callable[[Vector], dict[str, Any]]
Stated = tuple[list[str], NDArray[np.float64], Options]  # see stated_options()

DIGITS = 10  # of a factor. Rounding makes the rates of edges that move together equal
MATERIAL = re.compile(r"cover|substrate|.*_materials?")


def entries_of(text: str) -> Iterator[complex | str]:
    for word in text.split(","):
        try:
            yield complex(re.sub("i$", "j", word))
        except ValueError:
            yield word


def numbers_of(option: str, text: str) -> list[float]:
    """As -derivatives counts them, with 0 for a word."""
    numbers = []
    for entry in entries_of(text):
        value = 0j if isinstance(entry, str) else entry
        numbers += [value.real, value.imag] if MATERIAL.fullmatch(option) else [value.real]
    return numbers * 2 if option.endswith("_scale") and len(numbers) == 1 else numbers


def option_samples(option: str, texts: list[str]) -> Rows:
    """From its texts a step below, at, and a step above the parameter's value."""
    rows = [numbers_of(option, text) for text in texts]
    words = {tuple(entry if isinstance(entry, str) else None for entry in entries_of(text)) for text in texts}
    if len({len(row) for row in rows}) > 1:
        raise ValueError(f"{option} changes its count of numbers")
    if len(words) > 1 or not np.isfinite(rows).all():
        raise ValueError(f"{option} does not change as a finite number")
    return np.array(rows)


def sample_options(keywords: Keywords, x: Vector, index: int, middle: Stated, step: float) -> Samples:
    below, above = (stated_options(keywords(x + move * (np.arange(len(x)) == index))) for move in (-step, step))
    if below[0] != above[0] or not np.array_equal(below[1], above[1]):
        raise NoDerivative("it changes the probes, or the text of options")
    texts = {option: [own[2].get(option, "") for own in (below, middle, above)]
             for option in {*below[2], *middle[2], *above[2]}}
    return {option: option_samples(option, own) for option, own in sorted(texts.items()) if len(set(own)) > 1}


def tied_sum(keywords: Keywords, x: Vector, index: int, stated: Stated) -> str:
    try:
        with np.errstate(all="ignore"):
            rates = differentiate(partial(sample_options, keywords, x, index, stated), x[index])
    except (ValueError, ArithmeticError, NoDerivative) as error:
        raise InputError(f"cannot differentiate the model in parameter {index}, at {x[index]:.12g}: {error}") from None
    terms = [f"{rate:+.{DIGITS}g}*{option}:{i}" for option, own in rates.items() for i, rate in enumerate(own)
             if not np.isnan(rate)]
    if not terms:
        raise InputError(f"parameter {index} changes no number of the problem, at {x[index]:.12g}")
    return "".join(terms).removeprefix("+")


def with_derivatives(keywords: Keywords, x: Vector) -> dict[str, Any]:
    """The keywords at x, with an entry of `derivatives` for each parameter, unless the caller has given those."""
    own = keywords(x.copy())
    stated = stated_options(own)
    if "derivatives" in stated[2]:
        return own
    return own | {"derivatives": [tied_sum(keywords, x, index, stated) for index in range(len(x))]}
