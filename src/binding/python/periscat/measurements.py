"""The data of a fit, and how far a solve is from them."""
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .errors import Error, InputError
from .jacobian import existing, rates_of
from .names import look_up
from .results import Result

Array = NDArray[np.float64]
TURN = 360.0  # degrees, after which Delta repeats


def real_array(what: str, value: ArrayLike) -> Array:
    try:
        return np.asarray(value).astype(float, casting="same_kind")
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} needs real numbers") from error


class Measurement:
    """One result's data and their uncertainties. The first axis runs over the points, and NaN was not measured."""

    def __init__(self, name: str, data: ArrayLike, uncertainty: ArrayLike, points: int | None) -> None:
        own = real_array(f"measured {name}", data)
        if points is not None and own.shape[:1] != (points,):
            raise InputError(f"measured {name} needs an entry for each of the {points} points")
        spread = real_array(f"the uncertainty of {name}", uncertainty)
        if spread.shape not in ((), own.shape):
            raise InputError(f"the uncertainty of {name} needs a number, or an array of the shape {own.shape}")
        self.name, self.shape = name, own.shape
        self.data = own[None] if points is None else own
        self.uncertainty = np.broadcast_to(spread, self.data.shape)
        self.taken = ~np.isnan(self.data)
        if np.isinf(own).any() or not (np.isfinite(self.uncertainty) & (self.uncertainty > 0))[self.taken].all():
            raise InputError(f"{name} needs finite data, with uncertainties that are finite and above 0")

    def compare(self, point: int, result: Result) -> tuple[Array, Array]:
        """The solve less the data that were taken at a point, and its derivatives, in units of the uncertainties."""
        taken = self.taken[point]
        if not taken.any():
            return np.empty(0), np.empty((0, len(result.jacobian.parameters)))
        values, rates = look_up(result, self.name), rates_of(result.jacobian, self.name)
        if np.iscomplexobj(values):
            raise InputError(f"{self.name} cannot be fitted; name a real result, such as an efficiency, psi or delta")
        if values.shape != taken.shape:
            raise InputError(f"{self.name} has the shape {values.shape}, but its data for one solve {taken.shape}")
        if not np.isfinite(values[taken]).all():
            raise Error(f"{self.name} is not finite")
        gaps, spread = (values - self.data[point, ...])[taken], self.uncertainty[point, ...][taken]
        if self.name.rpartition(".")[2].partition("[")[0] == "delta":
            gaps = (gaps + TURN / 2) % TURN - TURN / 2
        return gaps / spread, existing(result.jacobian, self.name, rates[taken]) / spread[:, None]

    def laid_out(self, residuals: Array) -> Array:
        """Those of all points, in the shape that the caller's data have."""
        full = np.full(self.data.shape, np.nan)
        full[self.taken] = residuals
        return full.reshape(self.shape)


def measurements(measured: Mapping[str, Any], points: int | None) -> list[Measurement]:
    if not isinstance(measured, Mapping) or not all(isinstance(own, tuple) and len(own) == 2
                                                    for own in measured.values()):
        raise InputError("measured needs a tuple for each result, as in {'polarimetry[0].psi': (data, uncertainty)}")
    return [Measurement(name, data, uncertainty, points) for name, (data, uncertainty) in measured.items()]
