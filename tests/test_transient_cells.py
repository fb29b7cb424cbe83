"""Rows of many different cells, which keep no factors when memory is short."""
import re

import numpy as np
import pytest

from problems import error
from support import run, solve, values

SHORT = "-memory_limit 0.13"
POINTS = [(3.1, 0.3), (7.4, 0.9)]


@pytest.fixture(name="bars")
def bars_on_glass(tmp_path):
    np.savetxt(tmp_path / "bars.txt", [(0.5 * i, 0.45, 0.15 + 0.004 * i, 0.9) for i in range(28)])
    return f"-substrate 1.46 -body1_type rectangle -body1_material 2.4 -body1_table {tmp_path}/bars.txt -tol 1e-2"


def assemblies(options):
    return int(re.search(r"^PeriAssemble +(\d+)", run(f"{options} -log_view").stdout, re.MULTILINE)[1])


@pytest.mark.parametrize("options, ranks", [("-angle 0,10 -from_below -far_field 1.3,-2", 1),
                                            ("-source 4.2,1.2 -far_field 1.3", 2)], ids=["waves", "source"])
def test_they_give_what_kept_factors_do(bars, options, ranks):
    kept, anew = solve(f"{bars} {options}", POINTS), solve(f"{bars} {options} {SHORT}", POINTS, ranks)
    for one, other in zip(kept.get("incidences", [kept]), anew.get("incidences", [anew]), strict=True):
        for table in "probes", "far_field":
            assert error(values(one[table]), values(other[table])) < 1e-10


def test_a_cell_is_factored_once_more_for_all_its_traces(bars):
    """The far field reads each cell's traces twice, for the field and for its gradient."""
    once, again = (assemblies(f"{bars} -source 4.2,1.2 -far_field 1.3 {limit}") for limit in ("", SHORT))
    assert 1.5 * once < again < 2.2 * once
