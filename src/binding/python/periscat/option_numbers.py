"""Splits an option's text into the numbers that have derivatives, counted as derivative/numbers.c counts them."""
import cmath
import re
from typing import Mapping, NamedTuple

MATERIAL = re.compile(r"cover|substrate|.*_(materials?|sheet)")
LIST = re.compile(r"(.*(?:layer|coating))_(thickness|material)e?s")


class Entry(NamedTuple):
    """What stands between two commas."""
    rest: str  # all that is not among its numbers, and so must not change
    numbers: list[float]


def number_in(word: str) -> complex | None:
    try:
        return complex(re.sub("i$", "j", word.replace("+-", "-")))
    except ValueError:
        return None


def material_entry(text: str) -> Entry:
    """A name, a model or a file takes two places.

    A lone permittivity counts as its index, whose branch cut must keep clear of a metal without loss.
    """
    words = text.split(":")
    values = [value for value in map(number_in, words) if value is not None]
    form = ":".join(word.lower() if number_in(word) is None else "#" for word in words)
    if form == "eps:#":
        values = [1j * cmath.sqrt(-values[0]) if values[0].real < 0 else cmath.sqrt(values[0])]
    elif form == "graphene:#:#":
        values = [complex(values[0].real, values[1].real)]
    elif form not in ("#", "eps:#:mu:#", "fluid:#:#", "impedance:#"):
        return Entry(text, [0, 0])
    return Entry(form, [part for value in values for part in (value.real, value.imag)])


def plain_entry(text: str) -> Entry:
    """A range from:to:count takes that many places."""
    if (value := number_in(text)) is not None:
        return Entry(str(value.imag + 0.0), [value.real])
    count = re.fullmatch(r"[^:]+:[^:]+:(\d{1,6})", text)
    return Entry(text, [0] * (int(count[1]) if count else 1))


def entries_of(option: str, options: Mapping[str, str]) -> list[Entry]:
    """An entry of a list counts as 0 if an option of its own replaces it."""
    read = material_entry if MATERIAL.fullmatch(option) else plain_entry
    entries = [read(text) for text in options.get(option, "").split(",")]
    if listed := LIST.fullmatch(option):
        for place in range(len(entries)):
            if (own := f"{listed[1]}{place + 1}_{listed[2]}") in options:
                entries[place] = Entry("", [0] * len(entries_of(own, options)[0].numbers))
    return entries * 2 if option.endswith("_scale") and len(entries) == 1 else entries
