"""Solves the problem that a caller's function makes of some parameters, with its derivatives in them."""
from typing import Any, Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from .differences import Vector
from .errors import InputError
from .library import Runner
from .problem import merged
from .results import Result
from .solver import solve_quietly
from .ties import with_derivatives

Model = Callable[..., Mapping[str, Any]]


def parameter_vector(name: str, value: ArrayLike) -> Vector:
    array = np.atleast_1d(value)
    if array.ndim != 1 or not array.size or array.dtype.kind not in "iuf" or not np.isfinite(array).all():
        raise InputError(f"{name} needs a list of finite real numbers")
    return array.astype(float)


class ModelSolver:
    """It keeps its matrices, as a Solver does, but no keyword stays from one solve to the next."""

    def __init__(self, model: Model, problem: Mapping[str, Any], comm: Any, may_rest: bool = False) -> None:
        """For `may_rest`, see with_derivatives()."""
        if not callable(model):
            raise InputError("model needs a function that makes keywords of the parameters")
        self.model, self.problem, self.runner, self.may_rest = model, problem, Runner(comm), may_rest

    def keywords(self, x: Vector, *point: Any) -> dict[str, Any]:
        changes = self.model(x, *point)
        if not isinstance(changes, Mapping):
            raise InputError(f"the model must return a dictionary of keywords, not {type(changes).__name__}")
        return merged(self.problem, changes)

    def solve(self, x: Vector, *point: Any) -> tuple[Result, list[str], list[str]]:
        """The result, the doubts about the input, and the causes of a missed tolerance."""
        keywords = with_derivatives(lambda at: self.keywords(at, *point), x, self.may_rest)
        result, doubts, misses = solve_quietly(self.runner, keywords)
        if not hasattr(result, "jacobian"):
            raise InputError("this problem gives no result to differentiate")
        if len(names := result.jacobian.parameters) != len(x):
            raise InputError(f"there are {len(x)} parameters, but derivatives gives {len(names)}: {', '.join(names)}")
        return result, doubts, misses
