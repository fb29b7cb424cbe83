"""Prints the generalised Gaussian rules for x^j and x^j log x on (0, 1).

    python3 share/generators/log_rule.py | clang-format > src/numerics/log_rule.c

The rule for x^j and x^j (x^a - 1)/a is Gauss-Jacobi in sqrt(x) at a = 1/2 and the wanted one at a = 0.
Newton's method follows it from the one to the other.
"""
from typing import Any

from mpmath import mp  # type: ignore[import]
from scipy.special import roots_sh_jacobi  # type: ignore[import]

RULES = {("LogRule", "LOG_RULE_SIZE"): 24, ("ShortLogRule", "SHORT_LOG_RULE_SIZE"): 12}
STAGES = 10
mp.dps = 150  # the moment equations lose about 70 digits


def newton_step(nodes: list[Any], weights: list[Any], exponent: Any) -> Any:
    """Improves the rule in place and returns the largest relative change."""
    logarithms = [(x**exponent - 1) / exponent if exponent else mp.log(x) for x in nodes]
    jacobian, defects = [], []
    for j in range(len(nodes)):
        plain = [w * x**j for x, w in zip(nodes, weights)]
        singular = [term * logarithm for term, logarithm in zip(plain, logarithms)]
        jacobian.append([j * term for term in plain] + plain)
        jacobian.append([j * s + p * x**exponent for s, p, x in zip(singular, plain, nodes)] + singular)
        defects.append(mp.one / (j + 1) - mp.fsum(plain))
        defects.append(-mp.one / ((j + 1) * (j + 1 + exponent)) - mp.fsum(singular))
    change = mp.lu_solve(jacobian, defects)
    for i in range(len(nodes)):
        nodes[i] *= 1 + change[i]
        weights[i] *= 1 + change[len(nodes) + i]
    return mp.norm(change, mp.inf)


def converge(nodes: list[Any], weights: list[Any], exponent: Any, tolerance: float) -> None:
    for _ in range(20):
        if newton_step(nodes, weights, exponent) < tolerance:
            return
    raise ArithmeticError(f"no convergence at exponent {exponent}")


def print_rule(rule: str, macro: str, size: int) -> None:
    roots, root_weights = roots_sh_jacobi(size, 2, 2)
    nodes = [mp.mpf(root)**2 for root in roots]
    weights = [2 * mp.mpf(weight) for weight in root_weights]
    for stage in reversed(range(STAGES)):
        converge(nodes, weights, mp.mpf(stage) / (2 * STAGES), 1e-3 if stage else 1e-30)
    for name, values in ("Nodes", nodes), ("Weights", weights):
        entries = "".join(f"{float(value):.16e}, " for value in values)
        print(f"\nconst double {rule}{name}[{macro}] = {{{entries}}};")


def main() -> None:
    print('/* Written by share/generators/log_rule.py. */\n#include "numerics/log_rule.h"')
    for names, size in RULES.items():
        print_rule(*names, size)


if __name__ == "__main__":
    main()
