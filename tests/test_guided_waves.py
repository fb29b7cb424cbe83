"""Gratings that guide waves, and the spectral march that they need."""
import h5py
import numpy as np
import pytest

from problems import EXAMPLE4, POINTS, SINE, STAIRCASE, error
from support import run, solve, values

GUIDING = f"{STAIRCASE} -wavelength 2.666193455238055"
GROOVES = "-surface_type binary -surface_depth 0.6 -surface_width 0.5 -polarization tm -wavelength 4"


@pytest.mark.parametrize("options", [EXAMPLE4, f"{SINE} -wavelength 3"])
def test_spectral_agrees_with_doubling(options):
    found = {}
    for kind in ("doubling", "spectral"):
        summary = solve(f"{options} -source 0,1 -march_type {kind} -output {kind}.h5 -output_operators -grid none",
                        POINTS)
        assert summary["discretisation"]["march_type"] == kind
        with h5py.File(f"{kind}.h5") as file:
            found[kind] = [values(summary["probes"]), summary["spectral_radius"]["right"],
                           *(file["operators"][name][()] for name in ("R_plus", "R_minus", "N_plus", "N_minus"))]
    assert max(map(error, found["spectral"], found["doubling"])) < 1e-10


@pytest.mark.parametrize("options", [
    f"{GUIDING} -defect_type flat -source 0.3,0.7",
    f"{GROOVES} -defect_type bump -defect_height 0.3 -defect_span 0.3,0.7 -source 2,-0.3",
    f"{GROOVES} -defect_type flat -angle 40",
    f"{SINE} -polarization tm -wavelength 5 -defect_type flat -source -0.2,0.6"])
def test_emitted_power_is_radiated_or_guided(options):
    summary = solve(f"{options} -power -tol 1e-9")
    power, (mode,) = summary["power"], summary["guided_modes"]
    assert power["guided"] > 0.01 * power["emitted"]
    assert power["radiated"] + power["guided"] == pytest.approx(power["emitted"], rel=1e-9)
    assert mode["power_left"] + mode["power_right"] == pytest.approx(power["guided"], rel=1e-14)


def test_mirror_image_swaps_the_guided_power():
    (one,), (other,) = (solve(f"{GUIDING} -defect_type flat -source {x1},0.7 -power -tol 1e-8")["guided_modes"]
                        for x1 in (0.3, -0.3))
    assert abs(one["power_left"] / one["power_right"] - 1) > 0.1
    assert one["power_left"] == pytest.approx(other["power_right"], rel=1e-8)


def test_the_field_does_not_move_with_the_layer():
    """Each step in L turns the tail's reflection a quarter round, so the mode lies on both sides of the unit circle."""
    options = f"{GUIDING} -defect_type flat -source 0.1,1 -pml_S 1 -tol 1e-9"
    summaries = [solve(f"{options} -pml_L {length}", [*POINTS, (-20.3, 0.6)]) for length in (12, 12.8, 13.6, 14.4)]
    assert {summary["spectral_radius"]["right"] > 1 for summary in summaries} == {True, False}
    assert all(error(values(summary["probes"]), values(summaries[0]["probes"])) < 1e-9 for summary in summaries)


def test_the_guided_wave_goes_outward():
    summary = solve(f"{GUIDING} -source 0.1,1 -tol 1e-6", [(x1, 0.6) for x1 in (300, 301, -300, -301)])
    field, step = values(summary["probes"]), np.exp(1j * summary["guided_modes"][0]["bloch_wavenumber"])
    assert field[1::2] / field[::2] == pytest.approx([step, step], abs=2e-3)  # what is left of the radiated field


def test_doubling_that_keeps_the_incoming_wave_is_not_trusted():
    outcomes = []
    for length in (2, 2.5, 3, 3.5):
        options = f"{GUIDING} -source 0.1,1 -pml_H 3 -pml_L {length} -pml_S 2.8 -tol 1e-6"
        kept, right = solve(f"{options} -march_type doubling", POINTS), solve(options, POINTS)
        true = error(values(kept["probes"]), values(right["probes"]))
        assert true < 10 * kept["error_estimate"]
        outcomes.append(true > 0.1)
    assert any(outcomes)


def test_weakly_guided_wave_gets_a_long_layer():
    """For a shallow sine of amplitude a, kappa tends to a^2 k^2 pi/T, to within (k T/2 pi)^2 and (2 pi a/T)^2."""
    summary = solve("-surface_type sine -surface_amplitude 0.04 -polarization tm -wavelength 5 -source 0,0.5 -tol 1e-5")
    (mode,) = summary["guided_modes"]
    assert mode["tail_decay"] == pytest.approx(0.04**2 * (0.4 * np.pi)**2 * np.pi, rel=0.06)
    assert summary["discretisation"]["pml_L"] * mode["tail_decay"] > 3


def test_band_edge():
    """The band ends at a wavelength near 2.5003324, where the field grows without bound."""
    options = f"{GROOVES} -surface_depth 0.3 -source 0.1,0.5"
    assert solve(f"{options} -wavelength 2.501 -tol 1e-8")["guided_modes"][0]["bloch_wavenumber"] > 3.1
    assert solve(f"{options} -wavelength 2.499 -tol 1e-8")["guided_modes"] == []
    result = run(f"{options} -wavelength 2.5003324")
    assert result.returncode in (1, 2) and "edge of a band" in result.stderr


@pytest.mark.parametrize("angle, wavelength", [(0, 1), (30, 0.5)])
def test_a_free_grazing_wave_gives_the_limit_in_the_wavelength(angle, wavelength):
    """A standing wave fits the steps. Nearby, the orders differ by the square root of the change in the wavelength."""
    options = f"-surface_type binary -surface_depth 0.3 -surface_width 0.5 -polarization tm -angle {angle}"
    exact = values(solve(f"{options} -wavelength {wavelength}")["orders"])
    far, near = (error(values(solve(f"{options} -wavelength {wavelength * (1 - change)} -tol 1e-6")["orders"]), exact)
                 for change in (1e-6, 1e-8))
    assert far / near == pytest.approx(10, rel=0.02)


def test_forced_doubling_is_checked_against_the_spectral_march():
    for height in (1.5, 1.7, 1.9):
        options = f"{GUIDING} -source 0.1,1 -pml_H {height} -tol 1e-4"
        kept, right = solve(f"{options} -march_type doubling", POINTS), solve(options, POINTS)
        assert kept["discretisation"]["refinements"] == 0
        assert error(values(kept["probes"]), values(right["probes"])) < 2 * kept["error_estimate"] + 1e-4
