"""The residuals of a fit and their Jacobian, from one solve at each point."""
from typing import Any, Sequence

import numpy as np

from .errors import Error
from .measurements import Array, Measurement
from .model import ModelSolver


class Misfit:
    """Its rows run over the measurements, and within each over the points."""

    def __init__(self, solver: ModelSolver, data: list[Measurement], points: Sequence[Any] | None) -> None:
        self.solver, self.data = solver, data
        self.points: list[tuple[Any, ...]] = [()] if points is None else [(point,) for point in points]
        self.owners = np.concatenate([np.nonzero(own.taken)[0] for own in data])  # each row's point
        self.known: dict[tuple[bytes, int], tuple[Array, Array]] = {}  # for each solve
        self.doubts: list[str] = []
        self.misses: list[str] = []  # a cause for each solve that missed the tolerance

    def solve(self, x: Array, number: int) -> tuple[Array, Array]:
        point = self.points[number]
        place = f"at the parameters {x.tolist()}" + "".join(f" and the point {own}" for own in point)
        try:
            result, doubts, misses = self.solver.solve(x, *point)
            residuals, rates = zip(*(own.compare(number, result) for own in self.data))
        except Error as error:
            raise type(error)(f"{error} ({place})") from None
        self.doubts += doubts
        self.misses += [f"{place}, {cause}" for cause in misses[:1]]
        return np.concatenate(residuals), np.concatenate(rates)

    def at_point(self, x: Array, number: int) -> tuple[Array, Array]:
        if (key := (x.tobytes(), number)) not in self.known:
            self.known[key] = self.solve(x, number)
        return self.known[key]

    def __call__(self, x: Array) -> tuple[Array, Array]:
        residuals, rates = np.empty(len(self.owners)), np.empty((len(self.owners), len(x)))
        for number in np.unique(self.owners):
            residuals[self.owners == number], rates[self.owners == number] = self.at_point(x, number)
        return residuals, rates

    def by_name(self, residuals: Array) -> dict[str, Array]:
        parts = np.split(residuals, np.cumsum([own.taken.sum() for own in self.data])[:-1])
        return {own.name: own.laid_out(part) for own, part in zip(self.data, parts)}
