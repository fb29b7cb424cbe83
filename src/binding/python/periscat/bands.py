"""Gathers the resonances of a sweep's points by their bands."""
from typing import Any

import numpy as np
from numpy.typing import NDArray


def swept_bands(sweep: Any) -> dict[str, NDArray[Any]]:
    """Each column of the resonances in an open file, as points by bands, with NaN where a band is absent."""
    points = sweep["points"]
    tables = {i: points[path] for i in range(len(points)) if (path := f"{i}/resonances") in points}
    bands = {i: table["band"][()] for i, table in tables.items()}
    shape = len(points), 1 + max((own.max(initial=-1) for own in bands.values()), default=-1)
    names = {"wavelength", "q", "error"}.union(*tables.values()) - {"band", "value"}
    columns: dict[str, NDArray[Any]] = {"value": np.full(shape, complex(np.nan, np.nan))}
    columns |= {name: np.full(shape, np.nan) for name in sorted(names)}
    for i, table in tables.items():
        for name in columns.keys() & table.keys():
            columns[name][i, bands[i]] = table[name][()]
    return columns
