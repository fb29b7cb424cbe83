"""Jones and Mueller matrices as arrays, from the columns that an output file has."""
import re
from typing import Any, Mapping

import numpy as np
from numpy.typing import NDArray

Columns = Mapping[str, NDArray[Any]]

JONES = ("ss", "sp", "ps", "pp")  # row by row; the outgoing wave's letter is first
MUELLER = tuple(f"mueller_{row}{column}" for row in "1234" for column in "1234")
TABLES = ("polarimetry", "transmitted_polarimetry")


def matrices(entries: list[NDArray[Any]], size: int) -> NDArray[Any]:
    """From the entries row by row. A matrix takes the last two axes."""
    return np.reshape(np.stack(entries, axis=-1), (*entries[0].shape, size, size))


def with_jones(columns: Columns) -> dict[str, NDArray[Any]]:
    """An incoherent layer leaves no Jones matrix."""
    if JONES[0] not in columns:
        return dict(columns)
    return {**columns, "jones": matrices([columns[name] for name in JONES], 2)}


def swept_table(curves: Columns, table: str) -> dict[str, NDArray[Any]]:
    """The columns of a solve's table, with the points of a sweep as their second axis. Empty if it has none."""
    orders = sorted(int(match[1]) for name in curves if (match := re.fullmatch(rf"{table}_(-?\d+)_psi", name)))
    if not orders:
        return {}

    def column(name: str) -> NDArray[Any]:
        return np.array([curves[f"{table}_{order}_{name}"] for order in orders])

    return with_jones({"number": np.array(orders), "mueller": matrices([column(name) for name in MUELLER], 4),
                       **{name: column(f"{name}_re") + 1j * column(f"{name}_im") for name in JONES
                          if f"{table}_{orders[0]}_{name}_re" in curves},
                       **{name: column(name) for name in ("unpolarized", "psi", "delta")}})
