"""The option files of share/doc/gallery.md, against its figures and simple models; and Touchstone files."""
from pathlib import Path

import numpy as np
import pytest

from support import ROOT, run, solve, values

FOLDER = ROOT / "examples" / "devices"
SLAB = "-unit um -layer_materials 2 -layer_thicknesses 0.2 -substrate 1.45 -junction_at 0 -tol 1e-4 -mode 0"


def device(name, *options):
    return solve(["-options_file", FOLDER / f"{name}.options", *options])


def test_two_slits():
    """Lalanne and Silberstein's guide, recomputed by hp finite elements."""
    summary = solve("-wavelength 0.975 -layer_materials 3.5 -layer_thicknesses 0.3 -substrate 2.9 -mode 0 -tol 3e-9 "
                    "-defect_type binary -defect_depth 0.3 -defect_width 0.15 -defect_period 0.3 -defect_count 2")
    assert abs(summary["reflected_modes"][0]["efficiency"] - 0.3952113447) < 3e-9


def test_grating_coupler():
    """It is best near the wavelength at which the endless grating's leaky mode matches the beam."""
    shares = [device("grating_coupler", "-wavelength", wavelength, "-tol", 1e-4)["left_modes"][0]["efficiency"]
              for wavelength in (1.52, 1.55, 1.58)]
    assert abs(shares[1] - 0.29975) < 1e-4 and shares[1] > max(shares[0], shares[2])
    mode = solve("-unit um -wavelength 1.55 -layer_materials silicon -layer_thicknesses 0.22 -substrate silica -modes "
                 "-period 0.63 -surface_type binary -surface_depth 0.07 -surface_width 0.315 -tol 1e-4")["modes"][0]
    assert abs(np.degrees(np.arcsin(mode["effective_index"] - 1.55 / 0.63)) - 11) < 1


def test_bragg_mirror():
    """In the middle of the stop band, coupled modes reflect tanh^2 of the Bloch mode's decay over the length."""
    reflected = device("bragg_mirror", "-tol", 1e-5)["incidences"][0]["reflected_modes"][0]["efficiency"]
    mode = solve("-unit um -wavelength 1.547 -layer_materials silicon -layer_thicknesses 0.22 -substrate silica -modes "
                 "-period 0.275 -surface_type binary -surface_depth 0.01 -surface_width 0.1375 -tol 1e-5")["modes"][0]
    assert mode["kind"] == "stopped" and abs(reflected - 0.974871) < 1e-5
    assert abs(reflected - np.tanh(mode["attenuation"] / 2 * 200 * 0.275)**2) < 0.01


def test_plasmon_groove():
    summary = device("plasmon_groove", "-tol", 1e-6)
    shares = [summary["reflected_modes"][0]["efficiency"], summary["transmitted_modes"][0]["efficiency"],
              summary["power"]["radiated"], summary["power"]["absorbed"]]
    assert np.abs(np.subtract(shares, [0.07508, 0.54304, 0.37583, 0.00606])).max() < 1e-5
    assert abs(sum(shares) - 1) < 1e-6
    fan = np.sum(np.abs(values(summary["far_field"]))**2) * np.pi / 90 * 2 * np.pi / 852
    assert abs(fan / shares[2] - 1) < 1e-3


@pytest.mark.parametrize("ports, options", [(2, "-mode_side both -junction_layer_thicknesses 0.3"),
                                            (3, "-mode_side both -junction_layer_thicknesses 0.6 -junction_mode 0,1")])
def test_touchstone(ports, options):
    """Frequencies ascend, and time goes the other way."""
    path = Path(f"guide.s{ports}p")
    assert run(f"{SLAB} {options} -sweep wavelength -sweep_values 0.9,1 -touchstone {path}").returncode == 0
    lines = [line for line in path.read_text().splitlines() if not line.startswith("!")]
    assert lines[0] == "# Hz S RI R 50" and len(lines) == 1 + 2 * (1 if ports == 2 else ports)
    rows = np.array(" ".join(lines[1:]).split(), float).reshape(2, -1)
    assert np.allclose(rows[:, 0], 299792458e6 / np.array([1, 0.9]), rtol=1e-15)
    expected = values(solve(f"{SLAB} {options} -wavelength 1")["scattering_matrix"]).reshape(ports, ports)
    assert np.array_equal(rows[0, 1::2] - 1j * rows[0, 2::2], (expected.T if ports == 2 else expected).ravel())
