"""Prints the coefficients behind the Hankel functions, and the error of each fit on standard error.

    python3 share/generators/hankel_tables.py | clang-format > src/numerics/hankel_tables.h
"""
import sys
from typing import Any, Callable

from mpmath import mp  # type: ignore[import]

SERIES_RADIUS = 1.5
SERIES_TERMS = 11
RATIONAL_DEGREE = 14
mp.dps = 60


def print_table(name: str, formula: str, coefficients: list[Any]) -> None:
    entries = "".join(f"{float(value):.16e}, " for value in coefficients)
    print(f"\n/* {formula} */\nstatic const double {name}[] = {{{entries}}};")


def print_fit(name: str, formula: str, function: Callable[[Any], Any], interval: list[Any], terms: int) -> None:
    coefficients, error = mp.chebyfit(function, interval, terms, error=True)
    print(f"{name}: {float(error):.1e}", file=sys.stderr)
    print_table(name, formula, coefficients[::-1])


def print_even_fit(name: str, formula: str, function: Callable[[Any], Any], limit: Any, terms: int) -> None:
    print_fit(name, formula, lambda square: function(mp.sqrt(square)), [1e-40, limit**2], terms)


def print_elementary() -> None:
    half = mp.ln2 / 2
    print_fit("ExponentialTable", "exp x = 1 + x p(x), |x| <= log(2)/2", lambda x: mp.expm1(x) / x if x else 1,
              [-half, half], 11)
    print_even_fit("SineTable", "sin x = x p(x^2), |x| <= pi/2", mp.sinc, mp.pi / 2, 9)
    print_even_fit("CosineTable", "cos x = p(x^2), |x| <= pi/2", mp.cos, mp.pi / 2, 9)
    print_even_fit("LogarithmTable", "log((1 + x)/(1 - x)) = x p(x^2), |x| <= 3 - sqrt(8)",
                   lambda x: 2 * mp.atanh(x) / x, 3 - mp.sqrt(8), 8)
    print_even_fit("ArctangentTable", "(2/pi) atan x = x p(x^2), |x| <= tan(pi/8)",
                   lambda x: 2 / mp.pi * mp.atan(x) / x, mp.tan(mp.pi / 8), 11)


def print_series() -> None:
    """The ascending series of J and Y, with the constants of the logarithm moved into the regular parts."""
    for order, power, pole in (0, "", ""), (1, "z ", " + 2/(pi z)"):
        bessel, regular = [], []
        for k in range(SERIES_TERMS):
            term = (-1)**k / (2**(2 * k + order) * mp.factorial(k) * mp.factorial(k + order))
            bessel.append(term)
            regular.append(-term * (2 * mp.ln2 + mp.digamma(k + 1) + mp.digamma(k + order + 1)) / mp.pi)
        print_table(f"BesselTable{order}", f"J{order}(z) = {power}p(z^2)", bessel)
        print_table(f"RegularTable{order}", f"Y{order}(z) - (2/pi) log(z) J{order}(z){pole} = {power}p(z^2)", regular)


def correction(order: int, w: Any) -> Any:
    return mp.sqrt(2 * w / mp.pi) * mp.exp(w) * mp.besselk(order, w) - 1


def boundary(count: int) -> list[Any]:
    """Points on the upper half of the boundary of Re w > 0, |w| > SERIES_RADIUS, where the error is largest."""
    fractions = [mp.sinpi(mp.mpf(i + 0.5) / (2 * count)) for i in range(count)]
    return [SERIES_RADIUS * w for t in fractions for w in (mp.expjpi(t / 2), 1j / t)]


def fit_rational(points: list[Any]) -> tuple[list[list[Any]], list[Any]]:
    """Two real numerators over one monic denominator, by least squares weighted with the previous denominator."""
    degree = RATIONAL_DEGREE
    values = [[correction(order, w) for w in points] for order in (0, 1)]
    denominator = [mp.binomial(degree, k) for k in range(degree + 1)]
    for _ in range(4):
        rows = []
        for order in 0, 1:
            for w, value in zip(points, values[order]):
                weight = 1 / abs(mp.polyval(denominator[::-1], w))
                powers = [weight * w**k for k in range(degree + 1)]
                row = [0] * (order * degree) + powers[:-1] + [0] * ((1 - order) * degree) + [-value * p for p in powers]
                rows += [[mp.re(entry) for entry in row], [mp.im(entry) for entry in row]]
        matrix = mp.matrix([row[:-1] for row in rows])
        with mp.workdps(2 * mp.dps):
            solution = list(mp.lu_solve(matrix.T * matrix, matrix.T * mp.matrix([-row[-1] for row in rows])))
        denominator = solution[2 * degree:] + [mp.one]
    return [solution[:degree], solution[degree:2 * degree]], denominator


def print_rational() -> None:
    numerators, denominator = fit_rational(boundary(24))
    if any(mp.re(pole) >= 0 for pole in mp.polyroots(denominator[::-1], maxsteps=500, extraprec=200)):
        raise ArithmeticError("the fit has a pole in the right half plane")
    for order, numerator in enumerate(numerators):
        error = max(abs(mp.polyval(numerator[::-1], w) / mp.polyval(denominator[::-1], w) - correction(order, w))
                    for w in boundary(61))
        print(f"NumeratorTable{order}: {float(error):.1e}", file=sys.stderr)
        formula = f"sqrt(2w/pi) exp(w) K{order}(w) = 1 + p(w)/q(w), Re w >= 0, |w| >= SERIES_RADIUS"
        print_table(f"NumeratorTable{order}", formula, numerator)
    print_table("DenominatorTable", "q(w), for both orders", denominator)


def main() -> None:
    print("/* Written by share/generators/hankel_tables.py. Each table is a polynomial p, constant term first. */")
    print(f"#pragma once\n\n#define SERIES_RADIUS {SERIES_RADIUS}")
    print_elementary()
    print_series()
    print_rational()


if __name__ == "__main__":
    main()
