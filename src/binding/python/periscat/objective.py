"""A function of some parameters and its gradient, from one solve."""
from typing import Any, Callable, Mapping

import numpy as np
from numpy.typing import ArrayLike

from .differences import Vector
from .errors import AccuracyWarning, Error, InputError, InputWarning
from .jacobian import shaped
from .model import Model, ModelSolver, parameter_vector
from .names import look_up
from .results import Result
from .solver import warn

Weights = Mapping[str, ArrayLike]
Merit = Callable[[Result], tuple[float, ArrayLike]]


def weighted_sum(result: Result, weights: Weights) -> tuple[float, Vector]:
    values = {name: look_up(result, name) for name in weights}
    factors = {name: shaped(f"the weight of {name}", weights[name], own.shape) for name, own in values.items()}
    total = sum(np.real(own[own != 0] @ values[name][own != 0]) for name, own in factors.items())
    return total, result.jacobian.gradient(weights)


class Objective:
    """A function of your own parameters x, which gives a value and its gradient from one solve.

    ``objective(x)`` returns the two, as ``scipy.optimize.minimize(objective, x0, jac=True)`` needs. It reuses its
    matrices, as a :class:`Solver` does. A value or a derivative that does not exist raises :class:`Error`, and a missed
    tolerance gives an :class:`AccuracyWarning`.

    :param model: A function of x that returns a dictionary of those keywords of :func:`solve` that depend on x. A
        parameter may move any number of options, by any smooth rule and in any unit; a kink or a jump at x is
        refused. The chain rule comes from differences of the model alone, to nine digits or so. So the model is called
        many times for each solve, also far from x, and must have no side effects. If it returns ``derivatives`` itself,
        with one parameter for each entry of x, those are used instead.
    :param merit: The weights of a sum, as :meth:`Jacobian.gradient` takes them. It may also be a function of a
        :class:`Result` that returns a real value and its gradient, which it takes from ``result.jacobian``.
    :param comm: An mpi4py communicator, whose ranks share each solve.
    :param problem: The other keywords of :func:`solve`.
    """

    def __init__(self, model: Model, merit: Weights | Merit, *, comm: Any = None, **problem: Any) -> None:
        if not callable(merit) and not (isinstance(merit, Mapping) and merit):
            raise InputError("merit needs weights, such as {'orders[-1].efficiency': -1}, or a function of a result")
        self._solver, self._merit = ModelSolver(model, problem, comm), merit

    def __call__(self, x: ArrayLike) -> tuple[float, Vector]:
        x = parameter_vector("x", x)
        result, doubts, misses = self._solver.solve(x)
        warn(doubts, InputWarning, 1)
        warn(misses, AccuracyWarning, 1)
        value, gradient = self._merit(result) if callable(self._merit) else weighted_sum(result, self._merit)
        if np.ndim(value) or np.shape(gradient) != x.shape or np.iscomplexobj(value) or np.iscomplexobj(gradient):
            raise InputError(f"merit must return a real number and a real gradient of the shape {x.shape}")
        if not np.isfinite(value) or not np.isfinite(gradient).all():
            raise Error("; ".join([f"the objective or its gradient is not finite at {x.tolist()}", *doubts]))
        return float(value), np.array(gradient, float)
