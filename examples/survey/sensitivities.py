"""Seeded random problems of the other kinds, with derivatives in a few of their numbers."""
import math
import random

import guides
import off_plane
import problems
import structures
from problems import Problem

MOST_DIGITS = {problems: 8, structures: 6, guides: 5, off_plane: 4}
STATE_NO_NUMBER = ("type", "close", "interpolation", "periodic", "missing", "count", "polarization", "tol", "far_field",
                   "flux_through", "mode", "modes", "side", "planes", "power", "gradient", "below", "jones")
NEAR = 3  # wavelengths, beyond which probes are left out: each is the source of an adjoint field


def numbers(problem: Problem) -> list[str]:
    """The options that have derivatives, each with an index."""
    names = ["period:0", "index:0"]
    for name, value in (problem.lengths | problem.plain).items():
        if name.endswith(STATE_NO_NUMBER):
            continue
        if name == "substrate" or "_material" in name:
            names += [f"{name}:{2 * i + part}" for i, material in enumerate(str(value).split(","))
                      for part in range(1 + material.endswith("i")) if material != "conductor"]
        else:
            count = len(value) if isinstance(value, list) else 1
            names += [f"{name}:{i}" for i in range(0, count, 1 + count // 4)]
    return names


def make_problem(seed: int, longest: float) -> Problem:
    draw = random.Random(f"derivatives {seed}")
    kind = draw.choices(list(MOST_DIGITS), [3, 4, 2, 1])[0]
    problem: Problem = kind.make_problem(draw.randrange(10**9), min(longest, 3 if kind is problems else 1))
    problem.probes = [probe for probe in problem.probes if math.hypot(*probe) < NEAR][:2]
    problem.plain["derivatives"] = ",".join(draw.sample(numbers(problem), 3))
    problem.traits.append(str(problem.plain["derivatives"]))
    digits = round(-math.log10(float(str(problem.plain["tol"]))))
    problem.plain["tol"] = float(f"1e-{digits if digits <= MOST_DIGITS[kind] else draw.randint(3, MOST_DIGITS[kind])}")
    return problem
