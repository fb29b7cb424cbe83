"""Adaptive sweeps, against closed forms and plain solves."""
import csv
import json
from pathlib import Path

import numpy as np
import pytest
from matplotlib import pyplot

import periscat
from stratified import K, stack_amplitudes
from support import run
from test_sweep import kill_after

pytestmark = pytest.mark.filterwarnings("error::periscat.AccuracyWarning")

SINE = "-surface_type sine -surface_amplitude 0.15 -angle 20 -orders_only"
RODS = "-substrate 1 -body1_type circle -body1_radius 0.3 -body1_center 0,0.5 -body1_material 2 -body1_periodic"


def amplitudes(sweep, stem):
    return sweep.curves[f"{stem}_re"] + 1j * sweep.curves[f"{stem}_im"]


def assert_like_plain(sweep, options, indices, skipped=()):
    """Every column, at those of the points that were interpolated. All are at most about 1."""
    indices = [i for i in indices if not sweep.solved[i]]
    plain = periscat.sweep(sweep.parameter, sweep.values[indices], options=options)
    bound = sweep.curves["error_estimate"][indices]
    assert indices and bound.max() <= sweep.parameters.tol
    for name in set(plain.curves) - {"error_estimate"}:
        ours, theirs = sweep.curves[name][indices], plain.curves[name]
        assert np.array_equal(np.isnan(ours), np.isnan(theirs)), name
        assert name.endswith(skipped) or not (abs(ours - theirs) > bound).any(), name
    return plain, indices


def test_fabry_perot_has_its_closed_form_and_its_lines():
    index, thickness, wavelengths = 3.5, 0.6, np.linspace(0.95, 2, 600)
    sweep = periscat.sweep("wavelength", wavelengths, adaptive=True, layers=[periscat.Layer(index, thickness)],
                           substrate=1, angle=0, orders_only=True, tol=1e-9)
    exact = np.array([stack_amplitudes([1, index, 1], [thickness / own], "te", 0)[0, 1] for own in wavelengths])
    estimates = sweep.curves["error_estimate"]
    assert sweep.solved.sum() <= sweep.solves < 40 and estimates.max() <= 1e-9
    assert (abs(amplitudes(sweep, "orders_0") - exact) <= estimates * np.maximum(abs(exact), 1e-3)).all()
    assert sweep.curves["transmitted_orders_0_efficiency"] == pytest.approx(1 - abs(exact)**2, abs=1e-9)
    pole = K * index * thickness / (4 * np.pi + 1j * np.log((index - 1) / (index + 1)))
    assert sweep.lines.position == pytest.approx([pole.real], abs=1e-8)
    assert sweep.lines.width == pytest.approx([2 * abs(pole.imag)], abs=1e-8)


def test_a_wood_anomaly_is_crossed():
    options = f"{SINE} -polarization tm"
    sweep = periscat.sweep("wavelength", np.linspace(0.9, 1.5, 1000), adaptive=True, options=options, tol=1e-7)
    edge = np.searchsorted(sweep.values, 1 + np.sin(np.radians(20)))
    assert sweep.solves < 50
    assert np.array_equal(np.isnan(sweep.curves["orders_-1_efficiency"]), np.arange(1000) >= edge)
    assert_like_plain(sweep, options, [*range(5, 1000, 90), *range(edge - 4, edge + 4)])
    axes = next(axes for axes in sweep.plot().axes if axes.get_label() == "efficiencies")
    assert set(next(line for line in axes.lines if line.get_label() == "solved").get_xdata()) == set(
        sweep.values[sweep.solved])
    pyplot.close("all")
    between = int(np.flatnonzero(~sweep.solved)[0])
    assert (sweep.points[between].solved, sweep.points[between].outcome, sweep.points[0].solved) == (False, "met", True)
    with pytest.raises(periscat.InputError, match="was interpolated"):
        sweep.plot(point=between)


def test_a_line_between_two_values_is_found():
    """Tilting the wave opens a bound state. Across its line, the amplitude goes round a circle of diameter 1."""
    options = f"{RODS} -angle 0.02 -orders_only"
    sweep = periscat.sweep("wavelength", np.linspace(1.4, 1.6, 101), adaptive=True, options=options, tol=1e-6)
    (position,), (width,) = sweep.lines.position, sweep.lines.width
    assert sweep.solves < 30 and width < 1e-3 * np.diff(sweep.values).min()
    assert abs(np.diff(sweep.curves["orders_0_efficiency"])).max() < 0.05
    close = periscat.sweep("wavelength", position + width / 2 * np.array([-1, 0, 1]), options=options, tol=1e-4)
    before, middle, after = amplitudes(close, "orders_0")
    assert ((after - middle) / (middle - before))**2 == pytest.approx(-1, abs=0.02)  # two quarters of a circle
    assert abs(after - before) == pytest.approx(1, abs=0.01)


def test_a_length_with_loss_and_polarimetry():
    options = "-layer_materials 2+0.1i -substrate 1.5+0.2i -period 0.3 -angle 50 -polarization both -orders_only"
    sweep = periscat.sweep("layer1_thickness", np.linspace(0.05, 0.4, 200), adaptive=True, options=options, tol=1e-7)
    assert sweep.solves < 30
    plain, indices = assert_like_plain(sweep, options, range(3, 200, 30), skipped=("psi", "delta"))
    for name in "psi", "delta":
        assert getattr(sweep.polarimetry[0], name)[indices] == pytest.approx(getattr(plain.polarimetry[0], name),
                                                                             abs=np.degrees(1e-7))


def test_a_table_has_kinks_and_ends():
    """The values come in any order, and one twice."""
    Path("glass.txt").write_text("wavelength n k\n0.5 1.5 0.1\n0.71 1.6 0.1\n0.83 1.6001 0.1\n1 1.6 0.1\n")
    wavelengths = np.r_[np.linspace(1.01, 0.6, 300), 0.6]
    with pytest.warns(periscat.AccuracyWarning, match="8 of 301 points failed"):
        sweep = periscat.sweep("wavelength", wavelengths, adaptive=True, substrate="glass.txt", period=0.2, angle=0,
                               orders_only=True, tol=1e-8)
    index = np.interp(wavelengths, [0.5, 0.71, 0.83, 1], [1.5, 1.6, 1.6001, 1.6]) + 0.1j
    errors = abs(amplitudes(sweep, "orders_0") * (1 + index) / (1 - index) - 1)
    assert sweep.solves < 60 and np.array_equal(np.isnan(errors), wavelengths > 1)
    assert (errors <= sweep.curves["error_estimate"])[wavelengths < 1].all()


def test_solves_that_miss_the_tolerance_pass_that_on():
    result = run(f"{SINE} -cell_type alpert -cell_points 60 -tol 1e-12 -sweep wavelength -sweep_values 0.9:1.1:100 "
                 "-sweep_adaptive -json sweep.json")
    summary = json.loads(Path("sweep.json").read_text())
    fitted = [note for row, note in zip(summary["curves"], summary["outcomes"]) if row["solved"] is False]
    assert result.returncode == 0 and len(fitted) > 50
    assert all(note["outcome"] == "fixed" and "misses -tol 1e-12" in note["warning"] for note in fitted)


def test_few_values_are_all_solved():
    result = run(f"{SINE} -tol 1e-4 -sweep wavelength -sweep_values 0.9:1.1:5 -sweep_adaptive -csv sweep.csv")
    assert "5 points with 5 solves" in result.stdout
    assert [row["solved"] for row in csv.DictReader(Path("sweep.csv").read_text().splitlines())] == ["1"] * 5


def test_a_killed_sweep_resumes_on_two_ranks():
    options = f"{SINE} -tol 1e-6 -sweep wavelength -sweep_values 0.6:1.2:200"
    assert run(f"{options} -sweep_adaptive -output whole.h5").returncode == 0
    kill_after(f"{options} -sweep_adaptive -output sweep.h5", 16)
    kept = len(list(Path().glob("sweep.h5.points/*.h5")))
    assert "other parameters" in run(f"{options} -output sweep.h5").stderr
    resumed = run(f"{options} -sweep_adaptive -output sweep.h5", ranks=2)
    assert resumed.returncode == 0 and f"{kept} of them kept" in resumed.stdout
    assert Path("sweep.csv").read_text() == Path("whole.csv").read_text()
    assert not Path("sweep.h5.points").exists()


@pytest.mark.parametrize("options, named", [
    ("", "-sweep_values"), ("-sweep angle -grid -1,1,0,1", "-grid"), ("-sweep angle -spectrum", "-spectrum"),
    ("-sweep angle -output_operators", "-output_operators"), ("-sweep tol", "-tol")])
def test_refusals(options, named):
    result = run(f"-angle 10 -sweep_adaptive -output sweep.h5 {options} {'-sweep_values 1e-4,1e-3' * bool(options)}")
    assert result.returncode == 1 and result.stderr.count("\n") == 1
    assert "-sweep_adaptive" in result.stderr and named in result.stderr and not list(Path().iterdir())
