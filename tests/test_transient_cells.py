"""Rows of many different cells, which keep no factors when memory is short."""
import re

import h5py
import numpy as np
import pytest

from problems import error
from support import run, solve, values

SHORT = "-memory_limit 0.13"
POINTS = [(3.1, 0.3), (7.4, 0.9)]


def write_bars(folder, count):
    np.savetxt(folder / "bars.txt", [(0.5 * i, 0.45, 0.15 + 0.004 * i, 0.9) for i in range(count)])
    return f"-substrate 1.46 -body1_type rectangle -body1_material 2.4 -body1_table {folder}/bars.txt -tol 1e-2"


@pytest.fixture(name="bars")
def bars_on_glass(tmp_path):
    return write_bars(tmp_path, 28)


def assemblies(options):
    return int(re.search(r"^PeriAssemble +(\d+)", run(f"{options} -log_view").stdout, re.MULTILINE)[1])


@pytest.mark.parametrize("options, ranks", [
    ("-angle 0,10 -from_below -far_field 1.3,-2", 1), ("-angle 0,10 -from_below -far_field 1.3,-2", 3),
    ("-source 4.2,1.2 -far_field 1.3", 2)], ids=["waves", "waves on ranks", "source"])
def test_they_give_what_kept_factors_do(bars, options, ranks):
    kept, anew = solve(f"{bars} {options}", POINTS), solve(f"{bars} {options} {SHORT}", POINTS, ranks)
    for one, other in zip(kept.get("incidences", [kept]), anew.get("incidences", [anew]), strict=True):
        for table in "probes", "far_field":
            assert error(values(one[table]), values(other[table])) < 1e-10


def test_compressed_ones_give_a_map_on_two_ranks(tmp_path):
    """A map takes a second solve of the last level, whose row is joined by then."""
    options = f"{write_bars(tmp_path, 9)} -angle 10 -cell_compress 30 -grid 0,4,-1,2 -grid_points 5,3"
    maps = []
    for more, ranks in ("", 1), ("-memory_limit 0.07", 2):
        assert run(f"{options} {more} -output map.h5", ranks).returncode == 0
        with h5py.File("map.h5") as file:
            maps.append(file["field/re"][...] + 1j * file["field/im"][...])
    assert error(*maps) < 1e-10


@pytest.mark.parametrize("incidence", ["-source 4.2,1.2", "-angle 10"])
def test_a_cell_is_factored_once_more_for_all_its_traces(bars, incidence):
    """The far field reads each cell's traces twice, for the field and for its gradient."""
    once, again = (assemblies(f"{bars} {incidence} -far_field 1.3 {limit}") for limit in ("", SHORT))
    assert 1.5 * once < again < 2.2 * once
