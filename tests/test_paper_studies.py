"""The script behind `make paper`."""
import csv
import sys

import h5py
import pytest
from scipy.special import j0

from support import PROGRAM, ROOT, run

FOLDER = ROOT / "examples" / "paper"
sys.path.insert(0, str(FOLDER))
import flux_error  # noqa: E402


def run_studies(*arguments):
    return run(["-B", FOLDER / "studies.py", "--program", PROGRAM, "--output", ".", *arguments], program=sys.executable)


def test_marching_study(tmp_path):
    result = run_studies("marching")
    assert result.returncode == 0, result.stderr
    rows = list(csv.DictReader((tmp_path / "marching_rates.csv").read_text().splitlines()))
    radii = [0.9885028280, 0.9876263579, 0.9876263579, 0.9885226897]  # a closed form, and a separate implementation
    for row, radius in zip(rows, radii, strict=True):
        assert int(row["steps_to_rounding"]) == 11 and float(row["final_residual"]) < 1e-14
        assert float(row["spectral_radius"]) == pytest.approx(radius, abs=1e-9)
        assert float(row["ratio_at_cell_1000"]) == pytest.approx(radius, abs=1e-9)
    assert (tmp_path / "marching.png").read_bytes().startswith(b"\x89PNG")


def test_unknown_study_is_refused():
    result = run_studies("example5")
    assert result.returncode == 2 and "no study 'example5'" in result.stderr


def solve_to_file(options):
    assert run(f"{options} -cell_wall 0.5 -grid none -output flux.h5").returncode == 0
    return h5py.File("flux.h5")


def test_flux_error_of_the_mirror():
    with solve_to_file("-index 1.03 -source 0,1.5") as solve:
        assert flux_error.error_against_image(solve) < 1e-10


def test_incident_flux_through_the_sine():
    """At normal incidence on x2 = sin(2 pi x1), the integral of du/dn is -ik J0(k)."""
    with solve_to_file("-surface_type sine -surface_amplitude 1 -wavelength 1.6 -angle 0") as solve:
        segment, k = flux_error.central_segment(solve), flux_error.wavenumber(solve)
        assert segment.weights @ flux_error.incident_flux(solve, segment) == pytest.approx(-1j * k * j0(k), abs=1e-10)
