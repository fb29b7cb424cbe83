"""Fins of no thickness, drawn as a curve that goes out along a line and comes straight back."""
import h5py
import numpy as np
import pytest

from differences import moved
from support import run, solve, values

AIR = "-unit m -cover fluid:343:1.2"
WALLS = {"te": ("-polarization te", "conductor", -1), "tm": ("-polarization tm", "conductor", 1),
         "soft": (AIR, "soft", -1), "rigid": (AIR, "rigid", 1)}
ROW = "-period 1 -wavelength 0.8 -surface_type polyline -surface_vertices -0.5,0,0,0,0,0.4,0,0,0.5,0"
FIN = "-wavelength 0.8 -defect_type polyline -defect_vertices -0.5,0,0,0,0,0.4,0,0,0.5,0"


def listed(points):
    return ",".join(f"{number:.17g}" for number in np.ravel(points))


def field(options, probes):
    return values(solve(options, probes)["probes"])


def efficiencies(options):
    return np.array([row["efficiency"] for row in solve(options)["orders"]])


def wells(depths, width, thickness=0):
    return [point for i, depth in enumerate(depths) for point in
            [(i * width, 0), (i * width + thickness / 2, 0), (i * width + thickness / 2, -depth),
             ((i + 1) * width - thickness / 2, -depth), ((i + 1) * width - thickness / 2, 0)]
            ] + [(len(depths) * width, 0)]


@pytest.mark.parametrize("wall", WALLS)
def test_a_fin_and_its_image_are_a_strip_in_free_space(wall):
    """The probes are on both faces, by the tip, and where the solver's pocket has its side and its apex."""
    wave, material, sign = WALLS[wall]
    probes = np.array([(0.02, 0.2), (-0.02, 0.2), (0, 0.41), (0.06274, 0.1), (0.12548, 0.2), (-0.7, 0.9)])
    medium = "fluid:343:1.2" if wave == AIR else "1"
    strip = field(f"{wave} -wavelength 0.8 -source 0.4,0.7 -tol 1e-10 -substrate {medium} -body1_material {medium} "
                  f"-body1_type polygon -body1_vertices 0,-0.4,0,0.4,-0.3,0 -body1_sheet {material} "
                  "-body1_sheet_span 0,1", [*probes, *(probes * [1, -1])]).reshape(2, -1)
    fin = field(f"{wave} {FIN} -substrate {material} -source 0.4,0.7 -tol 1e-10", probes)
    assert abs(fin - strip[0] - sign * strip[1]).max() < 1e-10


def matched_efficiencies(depths, width, wavelength, modes):
    """Rigid wells at normal incidence, by matching their cosines to the orders. The error falls as 1/modes."""
    k, period, m = 2 * np.pi / wavelength, width * len(depths), np.arange(modes)
    alpha = 2 * np.pi / period * np.arange(-(modes * len(depths) // 2), modes * len(depths) // 2 + 1)
    beta, gamma = np.sqrt(k * k - alpha ** 2 + 0j), np.sqrt(k * k - (m * np.pi / width) ** 2 + 0j)
    own = sum(np.exp(1j * np.pi * t) * np.sinc(t) for sign in (1, -1)
              for t in [(sign * m * np.pi - alpha[:, None] * width) / (2 * np.pi)]) * np.sqrt((2 - (m == 0)) / 4)
    overlaps = np.hstack([own * np.exp(-1j * alpha[:, None] * i * width) for i in range(len(depths))])
    slopes = np.concatenate([-gamma * np.tan(gamma * depth) for depth in depths])
    admittance = (overlaps * slopes) @ overlaps.conj().T / len(depths)
    amplitudes = np.linalg.solve(np.diag(1j * beta) - admittance, (np.diag(1j * beta) + admittance) @ (alpha == 0))
    return (abs(amplitudes) ** 2 * beta.real / k)[abs(alpha) < k]


def test_a_diffuser_agrees_with_mode_matching_and_with_thin_fins():
    depths = [0, 0.05, 0.2, 0.1, 0.1, 0.2, 0.05]
    options = f"{AIR} -substrate rigid -period 0.6 -frequency 1000 -angle 0 -surface_type polyline -surface_vertices"
    ideal = efficiencies(f"{options} {listed(wells(depths, 0.6 / 7))} -tol 1e-10")
    coarse, fine = (matched_efficiencies(depths, 0.6 / 7, 0.343, modes) for modes in (40, 80))
    thick, thin = (abs(efficiencies(f"{options} {listed(wells(depths, 0.6 / 7, thickness))} -tol 1e-4") - ideal).max()
                   for thickness in (4e-3, 1e-3))
    assert abs(ideal.sum() - 1) < 1e-10
    assert abs(fine - ideal).max() < min(1e-4, abs(coarse - ideal).max() / 1.9)
    assert thin < min(1e-2, thick / 2)


@pytest.mark.parametrize("polarization", ["te", "tm"])
def test_a_period_may_start_anywhere_on_a_slanted_fin(polarization):
    options = f"-polarization {polarization} -period 1 -wavelength 0.7 -angle 20 -tol 1e-10 -surface_type polyline"
    first, *others = (efficiencies(f"{options} -surface_vertices {vertices}") for vertices in
                      ["-0.5,0,0,0,0.2,0.4,0,0,0.5,0", "0.2,0.4,0,0,1,0,1.2,0.4", "0.1,0.2,0.2,0.4,0,0,1,0,1.1,0.2"])
    assert abs(first.sum() - 1) < 1e-10 and abs(others - first).max() < 1e-10


@pytest.mark.parametrize("vertices", ["-0.5,0,0.5,0", "-0.5,0,0,0,0,0.7,0,0,0.5,0",
                                      "-0.5,0,0,0,0,0.3,0.2,0.5,0,0.3,0,0,0.5,0"],
                         ids=["missing", "taller", "bent"])
def test_an_odd_fin_is_reciprocal(vertices):
    options = f"{ROW} -polarization tm -tol 1e-8 -defect_type polyline -defect_vertices {vertices}"
    there, back = field(f"{options} -source 1.03,0.2", [-0.3, 0.6]), field(f"{options} -source -0.3,0.6", [1.03, 0.2])
    plain = field(f"{ROW} -polarization tm -tol 1e-3 -source 1.03,0.2", [-0.3, 0.6])
    assert abs(there - back) < 1e-8 and abs(there - plain) > 1e-3


def test_a_fin_at_the_end_of_a_defect_stays():
    options = f"{ROW} -source 0.3,0.6 -tol 1e-8 -defect_type polyline -defect_vertices"
    narrow, wide = (field(f"{options} {vertices}", [0.6, 0.1]) for vertices in
                    ["0,0,0,-0.2,1,-0.2,1,0", "-0.5,0,0,0,0,0.4,0,-0.2,1,-0.2,1,0.4,1,0,1.5,0"])
    assert abs(narrow - wide) < 1e-8


def test_derivatives_in_the_tip_and_none_in_a_foot():
    options = f"{FIN} -polarization tm -source 0.4,0.9 -tol 1e-8"
    rates = [values(entry["probes"])[0] for entry in
             solve(f"{options} -derivatives defect_vertices", [0.6, 0.7])["derivatives"]]
    for index in 4, 5:
        above, below = (field(moved(options, {("defect_vertices", index): step}), [0.6, 0.7]) for step in (1e-4, -1e-4))
        assert abs(rates[index] - (above - below) / 2e-4) < 1e-6
    assert np.isnan(rates[2])


def test_the_pockets_are_not_shown():
    options = f"{FIN} -cover 1+0.05i -source 0.4,0.7 -power -tol 1e-6"
    summary = solve(f"{options} -output fin.h5", [(0.02, 0.2), (-0.02, 0.2)])
    assert [part["name"] for part in summary["parts"]] == ["cover", "substrate"]
    assert [probe["part"] for probe in summary["probes"]] == [0, 0]
    assert [row["region"] for row in summary["power"]["absorbed_by"]] == ["cover"]
    assert summary["power"]["absorbed"] == pytest.approx(summary["power"]["emitted"], rel=1e-6)
    with h5py.File("fin.h5") as file:
        x1, x2 = file["edges/x1"][()], file["edges/x2"][()]
    assert list(zip(x1[x2 > 0], x2[x2 > 0])) == [(0, 0.4)]


@pytest.mark.parametrize("options, advice", [
    (f"{FIN} -substrate 1.5", "needs a substrate that is a conductor, rigid or soft"),
    (f"{FIN} -substrate impedance:2", "needs a substrate that is a conductor, rigid or soft"),
    (f"{FIN} -coating_materials 1.5 -coating_thicknesses 0.1", "needs a structure without layers or coatings"),
    (f"{ROW} -junction_at 0.3", "needs a structure without a junction"),
    (f"{ROW} -surface_rounding 0.01", "needs corners that are not rounded"),
    (f"{ROW} -surface_sheet conductor", "needs a surface that has no sheet"),
    (FIN.replace("0.4", "-0.4"), "doubles back at (0, -0.4), in or on the wall"),
    (f"{FIN} -body1_type circle -body1_radius 0.1 -body1_center 0,0.35 -body1_material 2", "touches a body"),
    (f"{ROW} -body1_type circle -body1_radius 0.3 -body1_center 3,0.2 -body1_material 2", "touches a body"),
    (f"{FIN} -source 0,0.2", "touches a body, a source")])
def test_refusals(options, advice):
    result = run(options if "-source" in options else f"{options} -angle 0")
    assert result.returncode == 1 and advice in result.stderr
