"""Compares derivatives with five-point differences of whole solves.

All numbers of the options that are varied move at once, each at a seeded random rate. So four solves test them all.
"""
import random
import re

import numpy as np

from support import solve, words

LABELS = {"parameter", "index", "warning", "order", "mode", "x1", "x2", "to", "from", "angle"}
STENCIL = {1: 2 / 3, -1: -2 / 3, 2: -1 / 12, -2: 1 / 12}


def leaves(entry, path=()):
    """The numbers of a summary's entry by their paths, with NaN for null."""
    if not isinstance(entry, (dict, list)):
        return {path: np.nan if entry is None else entry}
    items = entry.items() if isinstance(entry, dict) else enumerate(entry)
    return {own: number for key, item in items if key not in LABELS
            for own, number in leaves(item, (*path, key)).items()}


def derivatives(summary):
    """For each parameter and index, its derivatives by the paths of their results."""
    groups = {(): summary, **{(name, i): group for name in ("incidences", "directions")
                              for i, group in enumerate(summary.get(name, []))}}
    found = {}
    for path, group in groups.items():
        for entry in group.get("derivatives", []):
            found.setdefault((entry["parameter"], entry["index"]), {}).update(leaves(entry, path))
    return found


def follow(summary, path):
    for key in path:
        summary = summary[key]
    return np.nan if summary is None else summary


def moved(options, changes):
    """Adds to the numbers of some options, by option and index. A material's are real and imaginary parts in turn."""
    arguments = words(options)
    for (name, index), change in changes.items():
        place = arguments.index(f"-{name}") + 1
        pairs = "graphene" not in arguments[place] and (name.endswith(("cover", "substrate", "sheet"))
                                                        or "_material" in name)
        parts = re.split("([,:])", arguments[place])
        own = [i for i, part in enumerate(parts) if re.match(r"[-\d.]", part)][index // 2 if pairs else index]
        number = complex(parts[own].replace("i", "j")) + change * (1j if pairs and index % 2 else 1)
        parts[own] = f"{number.real}{number.imag:+}i" if number.imag else str(number.real)
        arguments[place] = "".join(parts)
    return arguments


def table_of(path):
    """Results that share a scale: the rows of one table, or the numbers of one group, but for angles in degrees."""
    names = [key for key in path if isinstance(key, str)]
    return (*names[:-1], names[-1] if names[-1] in ("psi", "delta", "q") or len(names) == 1 else "")


def mismatches(options, names, tol=1e-7, step=1e-3, probes=None, ranks=1, rates=None):
    """For each table, the largest error of its derivatives over their size; and the paths of those that are NaN."""
    summary = solve(f"{options} -derivatives {names} -tol {tol}", probes, ranks)
    found, draw = derivatives(summary), random.Random(names)
    rates = {key: draw.choice([-1, 1]) * draw.uniform(0.4, 1) for key in found} | (rates or {})
    sums = {path: sum(rates[key] * own[path] for key, own in found.items()) for path in next(iter(found.values()))}
    differences = dict.fromkeys(sums, 0)
    for offset, weight in STENCIL.items():
        changes = {key: offset * step * rate for key, rate in rates.items()}
        other = solve([*moved(options, changes), "-tol", tol], probes)
        for path in sums:
            differences[path] += weight * follow(other, path) / step
    errors, sizes = {}, {}
    for path in sums:
        if not np.isnan(sums[path]):
            table = table_of(path)
            errors[table] = max(errors.get(table, 0), np.nan_to_num(abs(sums[path] - differences[path]), nan=np.inf))
            sizes[table] = max(sizes.get(table, 1e-2), abs(sums[path]), abs(follow(summary, path)))
    return {table: errors[table] / sizes[table] for table in errors}, {path for path in sums if np.isnan(sums[path])}


def agree(options, names, tables, missing=(), limit=1e-5, **settings):
    """The derivatives of these tables must be there, and only those of the `missing` ones may be NaN."""
    errors, absent = mismatches(options, names, **{"tol": 1e-6, **settings})
    assert set(tables) <= {key for table in errors for key in table}
    assert max(errors.values()) < limit, errors
    assert {path[-1] for path in absent} == set(missing)


def agree_on_one_side(options, name, step=5e-4, tol=1e-7, limit=3e-4, probes=None):
    """For one number that starts from 0. The quotients at three steps are extrapolated. An upright side leaves them an
    error like h ln h, which these weights remove along with that like h."""
    summary = solve(f"{options} -derivatives {name} -tol {tol}", probes)
    (key, found), = derivatives(summary).items()
    paths = [path for path in found if path[-1] not in ("psi", "delta")]
    start, differences = np.array([follow(summary, path) for path in paths]), 0
    for offset, weight in {1: 4, 2: -4, 4: 1}.items():
        other = solve([*moved(options, {key: offset * step}), "-tol", tol], probes)
        differences += weight * ([follow(other, path) for path in paths] - start) / (offset * step)
    rates = np.array([found[path] for path in paths])
    assert abs(rates - differences).max() < limit * abs(rates).max()
