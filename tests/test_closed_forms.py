"""A flat mirror, whose field is known, wherever the solver finds it hardest."""
import h5py
import numpy as np
import pytest
from scipy.special import hankel1, j0

from problems import POINTS, error, listed, mirror
from support import run, solve, values

SIGNS = {"te": -1, "tm": 1}


@pytest.mark.parametrize("polarization", SIGNS)
@pytest.mark.parametrize("index", [1, 1.03, 0.05, 7.3])
def test_source_and_image(polarization, index):
    summary = solve(f"-index {index} -source 0.1,0.9 -polarization {polarization}", POINTS)
    exact = mirror(2 * np.pi * index, (0.1, 0.9), POINTS, SIGNS[polarization])
    assert error(values(summary["probes"]), exact) < min(1e-10, 10 * summary["error_estimate"])


@pytest.mark.parametrize("polarization", SIGNS)
def test_on_and_beside_walls_surface_and_pml(polarization):
    points = [(0.5 + dx, x2) for dx in (0, 1e-15, -1e-15, 1e-8, -1e-4, 3) for x2 in (0, 1e-12, 1e-8, 0.3, 1.5)]
    summary = solve(f"-source 0,1 -cell_wall 0.5 -pml_H 1.5 -polarization {polarization}", points)
    assert error(values(summary["probes"]), mirror(2 * np.pi, (0, 1), points, SIGNS[polarization])) < 1e-10


@pytest.mark.parametrize("polarization", SIGNS)
@pytest.mark.parametrize("angle", [0, 30, 89, -89.999])
def test_plane_wave(polarization, angle):
    """At 0 degrees two orders graze. The defect, being flat too, makes the solver take the long way."""
    points = [*POINTS, (0.5, 1.4), (1000.3, 0.9)]
    summary = solve(f"-angle {angle} -defect_type flat -polarization {polarization} -tol 1e-9", points)
    x1, x2 = 2 * np.pi * np.transpose(points)
    along, up = np.sin(np.radians(angle)), np.cos(np.radians(angle))
    exact = np.exp(1j * along * x1) * (np.exp(-1j * up * x2) + SIGNS[polarization] * np.exp(1j * up * x2))
    assert error(values(summary["probes"]), exact) < 1e-9
    assert summary["efficiency_sum"] == pytest.approx(1, abs=1e-9)


@pytest.mark.parametrize("source, points", [((0, 1.5), [(1000.2, 1), (-1000.4, 2)]),
                                            ((7.5, 1e-3), [*POINTS, (7.501, 2e-3)]),
                                            ((-300.2, 0.4), POINTS),
                                            ((0, 0.5), [(3, 12)])])
def test_distant_points_and_low_sources(source, points):
    summary = solve(f"-index 1.2 -source {listed(source)} -defect_type flat -tol 1e-8", points)
    assert error(values(summary["probes"]), mirror(2.4 * np.pi, source, points)) < 1e-8


@pytest.mark.parametrize("polarization", SIGNS)
def test_far_field_and_power(polarization):
    k, sign = 2 * np.pi * 1.03, SIGNS[polarization]
    summary = solve(f"-index 1.03 -source 0.2,0.3 -power -far_field_fan 9 -polarization {polarization}")
    angles = np.array([row["angle"] for row in summary["far_field"]])
    pattern = np.exp(-0.2j * k * np.cos(angles)) * (np.exp(-0.3j * k * np.sin(angles))
                                                    + sign * np.exp(0.3j * k * np.sin(angles)))
    assert angles == pytest.approx((np.arange(9) + 0.5) * np.pi / 9)
    assert error(values(summary["far_field"]), np.exp(0.25j * np.pi) / np.sqrt(8 * np.pi * k) * pattern) < 1e-10
    purcell = 1 + sign * j0(0.6 * k)
    assert summary["power"] == pytest.approx(
        {"emitted": purcell / 4, "radiated": purcell / 4, "guided": 0, "purcell_factor": purcell}, rel=1e-10)


def test_field_map_and_flux():
    assert run("-source 0,1.5 -grid -5.5,5.5,-2,3 -grid_points 45,21 -output field.h5").returncode == 0
    with h5py.File("field.h5") as file:
        x1, x2 = np.meshgrid(file["grid/x1"], file["grid/x2"])
        field, inside = file["field/value"][()], file["field/in_conductor"][()]
        nodes, weights, flux = (file["surface_flux"][name][()] for name in ("x1", "weight", "value"))
        width = np.ptp(file["discretisation/row"])
    assert (inside == (x2 < 0)).all() and np.isnan(field[inside]).all()
    at_source = (x1 == 0) & (x2 == 1.5)
    assert field[at_source].real == [np.inf]
    regular = ~inside & ~at_source
    assert error(field[regular], mirror(2 * np.pi, (0, 1.5), np.column_stack([x1[regular], x2[regular]]))) < 1e-10
    distance = np.hypot(nodes, 1.5)
    assert error(flux, 1j * np.pi * hankel1(1, 2 * np.pi * distance) * 1.5 / distance) < 1e-9
    assert (np.diff(nodes) > 0).all() and weights.sum() == pytest.approx(width, rel=1e-13)


@pytest.mark.parametrize("lid, shift", [("dirichlet", 0), ("neumann", 0.5)])
def test_spectrum(lid, shift):
    summary = solve(f"-index 1.03 -source 0,1.5 -pml_H 3 -pml_L 2.2 -pml_S 2.8 -pml_bc {lid} -spectrum")
    vertical = (np.arange(1, 9) - shift) * np.pi / (3 + 2.2 * (1 + 2.8j))
    exact = np.exp(1j * np.sqrt((2.06 * np.pi)**2 - vertical**2))
    for side, direction in (("left", -1), ("right", 1)):
        rows = summary["spectrum"][side]["eigenvalues"][:8]
        assert error(values(rows), exact) < 1e-10
        assert [row["bloch_wavenumber"] for row in rows] == pytest.approx(direction * np.angle(exact))
        assert [row["decay"] for row in rows] == pytest.approx(-np.log(abs(exact)))
        assert all(row["residual"] < 1e-12 and row["condition"] >= 1 for row in rows)
        assert summary["spectral_radius"][side] == pytest.approx(abs(exact[0]), abs=1e-12)


def test_bloch_mode_field():
    assert run("-source 0,1 -pml_H 2 -pml_L 1 -pml_S 2 -spectrum_modes 2 -grid -2,2,0.1,2 -grid_points 9,5 "
               "-output modes.h5").returncode == 0
    with h5py.File("modes.h5") as file:
        x1, x2 = np.meshgrid(file["grid/x1"], file["grid/x2"])
        for j, field in enumerate(file["bloch_modes"], 1):
            vertical = j * np.pi / (3 + 2j)
            exact = np.sin(vertical * x2) * np.exp(1j * np.sqrt(4 * np.pi**2 - vertical**2) * x1)
            assert error(field * exact[0, 0] / field[0, 0], exact) < 1e-9
    assert j == 2
