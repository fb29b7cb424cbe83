"""Sweeps of resonances: their bands in each form of output, in Python and in pictures."""
import csv
import json
import re
from pathlib import Path

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import brentq

import periscat
from support import run
from test_sweep import kill_after

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")

FILM, GLASS = 2, 1.45
SLAB = f"-layer_materials {FILM} -layer_thicknesses 1 -substrate {GLASS} -tol 1e-6"
WINDOW = 1.3, 2.4
ALPHAS = np.linspace(4.5, 8.5, 7)
RODS = {"substrate": 1, "bodies": [periscat.Circle(0.3, material=2, periodic=True)], "tol": 1e-4}


def guided(alpha, number):
    """k0 of a TE mode of the slab, by its dispersion relation; NaN below its cutoff."""
    def phase(k0):
        inside = np.sqrt((FILM * k0)**2 - alpha**2)
        return inside - number * np.pi - sum(np.arctan2(np.sqrt(alpha**2 - (n * k0)**2), inside) for n in (1, GLASS))
    ends = alpha / FILM * (1 + 1e-14), alpha / GLASS * (1 - 1e-14)
    return brentq(phase, *ends, xtol=1e-14) if phase(ends[1]) > 0 else np.nan


def in_window(k0, window):
    return np.where((2 * np.pi / k0 >= window[0]) & (2 * np.pi / k0 <= window[1]), k0, np.nan)


def line(axes, label):
    (found,) = [own for own in axes.lines if own.get_label() == label]
    return np.array(found.get_data(), dtype=float)


def panels(result, **choices):
    return {axes.get_label(): axes for axes in result.plot("picture.png", dpi=20, **choices).axes}


@pytest.fixture(scope="module")
def slab(environment, tmp_path_factory):
    """The folder of a sweep, in which mode 0 enters the window and mode 1 leaves it."""
    folder = tmp_path_factory.mktemp("slab")
    result = run(f"{SLAB} -resonances {WINDOW[0]},{WINDOW[1]} -resonance_q 100 -sweep bloch_wavenumber "
                 "-sweep_values 4.5:8.5:7 -output sweep.h5 -json sweep.json", cwd=folder)
    assert (result.returncode, result.stderr) == (0, "")
    return folder


def test_a_slab_has_its_dispersion_in_every_form(slab):
    exact = in_window(np.array([[guided(alpha, number) for number in (1, 0)] for alpha in ALPHAS]), WINDOW)
    assert np.isnan(exact[0, 1]) and np.isnan(exact[-1, 0])
    sweep = periscat.load(slab / "sweep.h5")
    assert_allclose(sweep.bands.value, exact, rtol=1e-6)
    assert_array_equal(sweep.bands.q, exact * np.inf)
    assert [point.resonances.band.tolist() for point in sweep.points[:2]] == [[0], [1, 0]]
    table = np.genfromtxt(slab / "sweep.csv", delimiter=",", names=True)
    rows = json.loads((slab / "sweep.json").read_text())["curves"]
    for band in 0, 1:
        assert_array_equal(table[f"bands_{band}_re"], sweep.bands.value.real[:, band])
        assert_array_equal(table[f"bands_{band}_q"], sweep.bands.q[:, band])
        assert_array_equal(np.array([row[f"bands_{band}_re"] for row in rows], float), table[f"bands_{band}_re"])


def test_a_stack_is_drawn_with_unfolded_light_lines(slab):
    sweep = periscat.load(slab / "sweep.h5")
    axes = panels(sweep, only="bands")["bands"]
    for label, index in ("light line", 1), ("in the substrate", GLASS):
        alphas, k0 = line(axes, label)
        assert_allclose(k0, alphas / index)
    assert_array_equal(line(axes, "bound state")[1], sweep.bands.value.real[np.isinf(sweep.bands.q)])


def test_a_leaky_band_ends_at_the_light_line():
    """Mode 2 starts at its cutoff within a step of it, with nearly its slope."""
    bands = periscat.sweep("bloch_wavenumber", [6.8, 7, 7.4], layers=[periscat.Layer(FILM, 1)], substrate=GLASS,
                           resonances=(1.2, 1.35), resonance_q=20, tol=1e-6).bands
    assert_array_equal(np.isfinite(bands.q[:, 0]), [True, True, False])
    assert_allclose(bands.value[:, 1], [np.nan, np.nan, guided(7.4, 2)], rtol=1e-6)


def test_bands_cross_and_keep_their_probes():
    """TE modes of two slabs that a wide gap all but parts. The upper one's thickness passes that of the lower."""
    thicknesses = np.linspace(0.45, 0.57, 5)
    sweep = periscat.sweep("layer1_thickness", thicknesses, index=GLASS, substrate=GLASS, bloch_wavenumber=12,
                           layers=[periscat.Layer(FILM, 0.5), periscat.Layer(GLASS, 2), periscat.Layer(FILM, 0.5)],
                           resonances=(0.96, 1.02), resonance_q=100, probes=[(0, -0.25), (0, -2.75)], tol=1e-6)
    fixed, moving = sweep.bands.value.real.T
    assert np.ptp(fixed) < 1e-5 and (np.diff(moving) < 0).all() and moving[0] > fixed[0] > moving[-1]
    for band, probe in (0, 1), (1, 0):
        sizes = [np.hypot(*(sweep.curves[f"bands_{band}_probes_{i}_{part}"] for part in ("re", "im"))) for i in (0, 1)]
        assert (sizes[probe] > 100 * sizes[1 - probe]).all()
    assert_array_equal(line(panels(sweep, only="bands")["bands"], "band 1"), [thicknesses, 2 * np.pi / moving])


def test_a_double_pole_is_two_bands_beside_a_failed_point():
    """A rod's poles go inversely as its radius."""
    radii = np.array([0.502, -1, 0.5])
    with pytest.warns(periscat.AccuracyWarning, match="1 of 3 points failed"):
        sweep = periscat.sweep("body1_radius", radii, substrate=1, bodies=[periscat.Circle(0.5, material=3.5)],
                               resonances=(2.19, 2.215), resonance_q=90, tol=1e-3)
    products = sweep.bands.value * radii[:, None]
    assert products.shape == (3, 2) and np.isnan(products[1]).all()
    assert_allclose(products[[0, 2]], products[0, 0], rtol=1e-3)


def test_a_killed_sweep_resumes_on_two_ranks(slab):
    options = (f"{SLAB} -resonances {WINDOW[0]},{WINDOW[1]} -resonance_q 100 -sweep bloch_wavenumber "
               "-sweep_values 4.5:8.5:7 -output sweep.h5")
    kill_after(options, 3)
    assert "other parameters" in run(f"{options} -resonance_q 50").stderr
    assert "of them kept" in run(options, ranks=2).stdout
    assert Path("sweep.csv").read_text() == (slab / "sweep.csv").read_text()


def test_a_sweep_without_poles():
    sweep = periscat.sweep("bloch_wavenumber", [1, 1.1], layers=[periscat.Layer(FILM, 0.1)], substrate=GLASS,
                           resonances=(2, 2.1), tol=1e-3, csv="none.csv")
    assert sweep.bands.value.shape == (2, 0) and "bands" in panels(sweep, only=["bands", "q"])
    assert [row["outcome"] for row in csv.DictReader(Path("none.csv").read_text().splitlines())] == ["met", "met"]


@pytest.mark.parametrize("parameter, keywords, option", [
    ("wavelength", {}, "-sweep wavelength"), ("bloch_wavenumber", {"adaptive": True}, "-sweep_adaptive"),
    ("wavelength", {"touchstone": "a.s2p", "unit": "um"}, "-touchstone")])
def test_refusals(parameter, keywords, option):
    with pytest.raises(periscat.InputError) as refusal:
        periscat.sweep(parameter, [1, 2], resonances=WINDOW, output="sweep.h5", **RODS, **keywords)
    assert {"-resonances", option.split()[0]} <= set(re.findall(r"-\w+", str(refusal.value)))
    assert "\n" not in str(refusal.value) and not list(Path().iterdir())


def test_a_grating_is_drawn_with_folded_light_lines_and_its_q():
    sweep = periscat.sweep("bloch_wavenumber", [0, 0.1, 0.2], resonances=(1.44, 1.53), resonance_q=100, **RODS)
    q = sweep.bands.q[:, 0]
    assert np.isinf(q[0]) and q[1] / q[2] == pytest.approx(4, rel=0.05)
    shown = panels(sweep, only=["bands", "q"])
    assert_array_equal(shown["bands"].collections[0].get_array(), q[1:])
    assert_array_equal(line(shown["q"], "band 0")[1, 1:], q[1:])
    assert line(shown["bands"], "bound state")[0].tolist() == line(shown["q"], "bound state")[0].tolist() == [0]
    sweep.save("wide.h5")
    with h5py.File("wide.h5", "r+") as file:
        file["points/0/parameters/resonances"][0] = 0.9
    alphas, k0 = line(panels(periscat.load("wide.h5"), only="bands")["bands"], "light line")
    assert_allclose(np.unique(k0[alphas == 0.2]), [0.2, 2 * np.pi - 0.2, 2 * np.pi + 0.2])


def test_one_search_in_python_and_in_a_picture():
    solver = periscat.Solver(angle=10, wavelength=1.5, **RODS)
    result = solver.solve(resonances=(1.44, 1.53), resonance_q=100, bloch_wavenumber=0, probes=[(0.25, 0), (-0.25, 0)],
                          grid=periscat.Grid((-0.25, 0.25), (0, 0.5), (3, 3)))
    (own,) = result.resonance_fields
    assert result.resonances.q.tolist() == [np.inf] and result.unsearched == []
    assert_allclose(own.field.value[0, [2, 0]], own.probes.value[0] * np.array([1, -1]), rtol=1e-3)
    with pytest.raises(AttributeError, match=r"see resonance_fields\[0\].field"):
        result.field
    shown = panels(result)
    assert_array_equal(line(shown["resonances"], "bound state")[0], result.resonances.wavelength)
    assert_array_equal(shown["field"].images[0].get_array(), own.field.value.real)
    assert solver.solve(angle=10, grid=None).efficiency_sum == pytest.approx(1, abs=1e-4)


def test_what_was_not_searched_is_shaded():
    """A defect in a grating has a wedge round the Wood anomaly at twice the period."""
    with pytest.warns(periscat.InputWarning, match="unsearched"):
        result = periscat.solve(surface=periscat.Sine(0.05), defect=periscat.Flat(), resonances=(1.98, 2.02),
                                resonance_q=100, tol=1e-2)
    (part,) = result.unsearched
    corners = panels(result)["resonances"].collections[0].get_paths()[0].vertices
    assert part.cause == "wood_anomaly" and part.shortest < 2 < part.longest
    assert (corners[:, 0].min(), corners[:, 0].max()) == (part.shortest, part.longest)


def test_preview():
    (axes,) = periscat.preview("rods.svg", resonances=WINDOW, bloch_wavenumber=0.3, **RODS).axes
    assert np.nanmax(line(axes, "edges")[1]) == pytest.approx(0.3, abs=1e-3)
