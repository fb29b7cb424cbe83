"""The paper's examples and others, against values from other methods. Each case names its origin."""
import json
from pathlib import Path

import pytest

from maxwell import AXIAL, columns, order
from problems import error
from support import solve, values

CASES = json.loads(Path(__file__).with_name("independent_values.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_case(case):
    rates = case.get("derivatives", [{}])[0]
    probes = [(row["x1"], row["x2"]) for row in (case | rates).get("probes", [])]
    summary = solve(case["options"], probes or None)
    errors = [error(values(summary["derivatives"][0][key]), values(rates[key]))
              for key in rates.keys() - {"parameter", "index"}]
    for key in {"probes", "orders", "transmitted_orders", "far_field"} & set(case):
        if "re" in case[key][0]:
            errors.append(error(values(summary[key]), values(case[key])))
        for names in AXIAL, ("s", "p"):
            if f"{names[0]}_re" in case[key][0]:
                errors.append(error(columns(summary[key], names), columns(case[key], names)))
        if "efficiency" in case[key][0]:
            found = {row["order"]: row["efficiency"] for row in summary[key]}
            errors.append(error([found[row["order"]] for row in case[key]], [row["efficiency"] for row in case[key]]))
    for row in case.get("polarimetry", []):
        errors += [error(order(summary["polarimetry"], row["order"])[name], row[name]) for name in ("psi", "delta")]
    if "spectral_radius" in case:
        errors += [abs(summary["spectral_radius"][side] - radius) for side, radius in case["spectral_radius"].items()]
    for found, expected in zip(summary.get("guided_modes", []), case.get("guided_modes", []), strict=True):
        errors.append(abs(found["bloch_wavenumber"] / expected["bloch_wavenumber"] - 1))
    assert errors and all(size < case["tolerance"] for size in errors), errors
    assert "-orders_only" in case["options"] or summary["riccati_residual"] < 1e-11
    if "orders" in case:
        assert [row["order"] for row in summary["orders"]] == [row["order"] for row in case["orders"]]
