"""Finds a result, or its derivatives, by a name that is spelled as in Python: "incidences[1].orders[-1].efficiency"."""
import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

STEP = r"\.([A-Za-z]\w*)|\[(-?\d+(?:, *-?\d+)*)\]"


def look_up(source: Any, name: str) -> NDArray[Any]:
    if not isinstance(name, str) or not re.fullmatch(f"(?:{STEP})+", f".{name}"):
        raise InputError(f"cannot read {name!r}; name a result as in 'orders[-1].efficiency'")
    try:
        for attribute, numbers in re.findall(STEP, f".{name}"):
            source = getattr(source, attribute) if attribute else indexed(source, numbers)
    except (AttributeError, LookupError, TypeError) as error:
        raise InputError(f"{name}: {error.args[0]}") from None
    if not isinstance(source, (np.ndarray, float, complex)) or np.asarray(source).dtype.kind not in "fc":
        raise InputError(f"{name} is not a result's number or array; name one as in 'orders[-1].efficiency'")
    return np.asarray(source)


def indexed(source: Any, numbers: str) -> Any:
    for number in numbers.split(","):
        source = source[int(number)]
    return source
