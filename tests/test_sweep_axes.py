"""Sweeps of several options: their points, their files and pictures, and the journal from which they resume."""
import csv
import itertools
import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import periscat
import pytest

from support import BUILD, RELEASES, TIMEOUT, command, run, solve

MIRROR = "-orders_only -period 0.2 -tol 1e-8"
INDICES, ANGLES = [1.5, 2, 3], [0, 20, 40, 60]
FRESNEL = f"{MIRROR} -sweep substrate,angle -sweep_values_substrate 1.5,2,3 -sweep_values_angle 0:60:4"
GRATING = "-surface_type binary -surface_depth 0.3 -surface_width 0.5 -angle 20 -orders_only -tol 1e-4"
LIBRARY = (f"{GRATING} -sweep surface_width,wavelength -sweep_values_surface_width 1.5,0.3:0.6:7 "
           "-sweep_values_wavelength 0.7:0.9:8")


def rows(path):
    with open(path, newline="") as stream:
        return list(csv.DictReader(stream))


def reflectance(index, degrees):
    """Fresnel's, in TE."""
    above, below = np.cos(np.radians(degrees)), np.sqrt(np.square(index) - np.sin(np.radians(degrees))**2)
    return ((above - below) / (above + below))**2


@pytest.mark.parametrize("ranks", [1, 2])
def test_every_combination_is_fresnels_in_every_file(ranks):
    result = run(f"{FRESNEL} -output s.h5 -json s.json", ranks)
    assert (result.returncode, result.stderr) == (0, "") and "Swept substrate, angle over 12 points" in result.stdout
    assert sorted(os.listdir()) == ["s.csv", "s.h5", "s.json"]
    points, summary = np.array(list(itertools.product(INDICES, ANGLES))), json.loads(Path("s.json").read_text())
    assert summary["sweep"]["axes"] == [{"parameter": "substrate", "values": INDICES},
                                        {"parameter": "angle", "values": ANGLES}]
    for table in rows("s.csv"), summary["curves"]:
        assert list(table[0])[:2] == ["substrate", "angle"]
        assert [[float(row["substrate"]), float(row["angle"])] for row in table] == points.tolist()
        assert [float(row["orders_0_efficiency"]) for row in table] == pytest.approx(reflectance(*points.T), abs=1e-8)
    with h5py.File("s.h5") as file:
        assert list(file["curves/angle"]) == ANGLES * 3 and dict(file["points/11"].attrs) == {"outcome": "met"}


def test_chosen_points_equal_single_solves_after_one_that_failed():
    result = run(f"{GRATING} -sweep period,surface_width -sweep_together -sweep_values_period 1,0.4,2,0.6 "
                 "-sweep_values_surface_width 0.8,0.5,1.5,0.2 -output s.h5")
    assert result.returncode == 1 and "at period = 0.4, surface_width = 0.5, " in result.stderr
    table = rows("s.csv")
    assert [row["outcome"] for row in table] == ["met", "failed", "met", "met"]
    for row in table[2:]:
        for order in solve(f"{GRATING} -period {row['period']} -surface_width {row['surface_width']}")["orders"]:
            assert float(row[f"orders_{order['order']}_efficiency"]) == order["efficiency"]


def test_without_orders_only_the_points_are_whole():
    sweep = periscat.sweep(["index", "wavelength"], [[1, 1.2], [1.5]], source=(0, 1), probes=[(0.3, 0.4)], tol=1e-3)
    assert [point.parameters.index for point in sweep.points] == [1, 1.2]
    assert sweep.points[1].probes.value[0].real == sweep.curves["probes_0_re"][1] and sweep.plot("a.png", point=1)


def test_the_longest_names_of_columns_are_whole():
    result = run(f"{MIRROR} -substrate 1.5 -angle 20,30 -polarization both -derivatives substrate -output s.h5 "
                 "-json s.json -sweep index,wavelength -sweep_values_index 1 -sweep_values_wavelength 1,2")
    assert (result.returncode, result.stderr) == (0, "")
    name = "directions_1_derivatives_0_transmitted_polarimetry_0_unpolarized"
    with h5py.File("s.h5") as file:
        column = list(file["curves"][name])
    assert column == [row[name] for row in json.loads(Path("s.json").read_text())["curves"]]
    assert column == [float(row[name]) for row in rows("s.csv")] and column[0] == pytest.approx(column[1], abs=1e-7)


def kill_after(options, journal, size):
    process = subprocess.Popen(command(options), stdout=subprocess.DEVNULL)
    deadline = time.monotonic() + TIMEOUT
    while not (journal.exists() and journal.stat().st_size > size) and time.monotonic() < deadline:
        assert process.poll() is None
        time.sleep(0.001)
    process.kill()
    assert process.wait() < 0


def test_a_killed_library_resumes_even_from_a_spoilt_journal():
    assert run(f"{LIBRARY} -csv whole.csv").returncode == 1
    options, journal = f"{LIBRARY} -output s.h5", Path("s.h5.points/rows-1")
    kill_after(options, journal, 6000)
    for change in ("-angle 21", "-sweep_values_surface_width 0.3:0.6:8", "-sweep wavelength,surface_width",
                   "-sweep_together"):
        assert "other parameters" in run(f"{options} {change}").stderr
    saved = journal.read_bytes()
    shutil.copytree(journal.parent, "kept")
    third = rows("whole.csv")[10]  # of those that did not fail
    place = saved.index(np.double(third["orders_0_efficiency"]).tobytes())
    for ranks, spoilt in (2, saved[:place]), (1, saved[:place] + bytes(8) + saved[place + 8:]):
        shutil.copytree("kept", journal.parent, dirs_exist_ok=True)
        journal.write_bytes(spoilt)
        resumed = run(options, ranks)
        assert "2 of them kept" in resumed.stdout and "8 of 64 points failed" in resumed.stderr
        assert Path("s.csv").read_text() == Path("whole.csv").read_text() and not journal.parent.exists()
    os.remove("kept/sweep.json")
    os.rename("kept", journal.parent)
    assert "other parameters" in run(options).stderr


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_released_sweep_into_a_table_resumes_from_its_files(release):
    shutil.copytree(release / "files", ".", dirs_exist_ok=True)
    os.rename("interrupted.h5.points", "s.csv.points")
    assert "2 of them kept" in run("-options_file interrupted.options -csv s.csv").stdout
    assert [float(row["orders_0_efficiency"]) for row in rows("s.csv")] == pytest.approx(
        [float(row["orders_0_efficiency"]) for row in rows("interrupted.csv")], abs=2e-6)
    assert not Path("s.csv.points").exists()


@pytest.mark.parametrize("options, said", [
    (f"{FRESNEL} -sweep_adaptive", "-sweep_adaptive follows one parameter"),
    (f"{FRESNEL} -touchstone s.s2p", "-touchstone follows one parameter"),
    ("-resonances 1,2 -sweep index,period -sweep_values_index 1 -sweep_values_period 1", "-resonances follows one"),
    (f"{FRESNEL} -sweep_together", "substrate has 3 values and angle has 4"),
    (f"{FRESNEL} -sweep_values 1,2", "such as -sweep_values_substrate"),
    (f"{FRESNEL} -sweep substrate,angle,index", "needs its values in -sweep_values_index"),
    (f"{FRESNEL} -sweep substrate,angle,", "-sweep '' must name an option"),
    (f"{FRESNEL} -sweep angle,substrate,angle", "names angle twice"),
    (f"{FRESNEL} -sweep colour,substrate,angle -sweep_values_colour 1", "-sweep colour: there is no such option"),
    (f"{FRESNEL} -sweep_values_index 1,2", "-sweep_values_index is not an option"),
    (f"{FRESNEL} -sweep_values_angle 0:60:400000", "1200000 combinations"),
    (f"{MIRROR} -sweep angle -sweep_values 1 -sweep_values_angle 2", "give only one of"),
    (f"{MIRROR} -angle 0 -sweep_together", "-sweep_together needs -sweep")])
def test_refusals(options, said):
    result = run(f"{options} -csv s.csv")
    assert result.returncode == 1 and said in result.stderr and result.stderr.count("\n") == 1 and not os.listdir()


def test_python_has_the_grid_and_draws_it():
    seen = []
    with pytest.warns(periscat.AccuracyWarning, match="12 of 24 points failed; at wavelength = -1, substrate = 1.5, "):
        sweep = periscat.sweep(["wavelength", "substrate", "angle"], [[1, -1], INDICES, ANGLES], orders_only=True,
                               period=0.2, polarization="both", tol=1e-8, progress=lambda *counts: seen.append(counts))
    assert sweep.shape == (2, 3, 4) and list(sweep.axes["angle"]) == ANGLES and seen[-1] == (24, 24)
    assert list(sweep.outcomes) == ["met"] * 12 + ["failed"] * 12 and sweep.solves == 24
    expected = reflectance(np.c_[INDICES], np.array(ANGLES))
    assert abs(sweep.polarimetry[0].ss.reshape(sweep.shape)[0])**2 == pytest.approx(expected, abs=1e-8)
    for name, advice in ("values", "see axes"), ("parameter", "see axes"), ("points", "see curves"):
        with pytest.raises(AttributeError, match=advice):
            getattr(sweep, name)
    figure = sweep.plot("a.png", only="efficiencies", dpi=30)
    axes = next(axes for axes in figure.axes if axes.get_label() == "efficiencies")
    assert np.ravel(axes.collections[0].get_array()).tolist() == pytest.approx(expected.ravel(), abs=1e-8)
    assert axes.get_ylabel() == "substrate" and "wavelength = 1" in figure.texts[0].get_text()
    with pytest.raises(periscat.InputError, match="--point needs a whole solve"):
        sweep.plot("a.png", point=0)


def test_python_takes_a_sample():
    sample = np.array([[1.5, 10], [2.5, 50], [2, 30]])
    problem = dict(together=True, orders_only=True, period=0.2, tol=1e-8)
    sweep = periscat.sweep(["substrate", "angle"], sample.T, output="s.h5", **problem)
    assert sweep.curves["orders_0_efficiency"].reshape(sweep.shape) == pytest.approx(reflectance(*sample.T), abs=1e-8)
    dots = sweep.plot("a.png", curves="orders_0_eff*", dpi=30).axes[0].collections[0]
    assert dots.colorbar.ax.get_ylabel() == "efficiency, order 0"
    assert dots.get_offsets().tolist() == sample[:, ::-1].tolist()
    drawn = run("s.h5 --dpi 30", program=BUILD / "periscat-plot")
    assert (drawn.returncode, drawn.stderr) == (0, "")
    with pytest.raises(periscat.InputError, match="transpose"):
        periscat.sweep(["substrate", "angle"], sample, **problem)
