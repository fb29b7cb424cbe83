"""Identities that hold among materials, where no formula does."""
import numpy as np
import pytest

from problems import error, listed
from support import solve, values

both = pytest.mark.parametrize("polarization", ["te", "tm"])
GRATING = "-surface_type sine -surface_amplitude 0.1 -period 0.7 -defect_type bump -defect_height -0.15"
POINTS = [(0.1, 0.5), (-1.3, 0.2), (0.4, -0.6), (2.1, -0.25)]


def field(options, points=POINTS, ranks=1):
    return values(solve(options, points, ranks)["probes"])


@both
def test_reciprocity_between_media(polarization):
    """The groove etches through the layer, so three media meet."""
    points, indices = [(0.3, 0.4), (0.35, -0.08), (-0.6, -0.5)], np.array([1, 2 + 0.05j, 1.45])
    summary = solve("-layer_materials 2+0.05i -layer_thicknesses 0.15 -substrate 1.45 -defect_type trapezoid "
                    "-defect_depth 0.25 -defect_width 0.4 -defect_bottom 0.2 -tol 1e-8 "
                    f"-polarization {polarization} -source {listed(points)}", points)
    green = np.array([values(incidence["probes"]) for incidence in summary["incidences"]])
    np.fill_diagonal(green, 0)
    green *= (indices**2 if polarization == "tm" else np.ones(3))[:, None]
    assert error(green, green.T) < 1e-8


def test_far_field_below_is_the_wave_from_there():
    source, angle, index = (0.2, 0.3), -1.1, 1.5
    options = f"{GRATING} -substrate {index} -polarization tm -tol 1e-8"
    far = values(solve(f"{options} -source {listed(source)} -far_field {angle}")["far_field"])
    wave = field(f"{options} -theta {-np.pi - angle}", [source])
    assert error(far, np.exp(0.25j * np.pi) / np.sqrt(16 * np.pi**2 * index) * index**2 * wave) < 1e-8


@pytest.mark.parametrize("structure", [
    "-period 0.7 -surface_type sine -surface_amplitude 0.03 -defect_type bump -defect_height -0.03 -substrate 1.5 "
    "-layer_materials 0.3+3i -layer_thicknesses 0.04 -layer1_type conformal -polarization tm -wavelength 1.2",
    "-substrate 1.5 -body1_type circle -body1_radius 0.1 -body1_center 0,0.101 -body1_material 0.3+3i -polarization tm",
    "-period 0.6 -substrate 1 -body1_type rectangle -body1_size 0.3,0.2 -body1_material 2+0.1i -body1_periodic "
    "-body1_missing 0"], ids=["film", "gap", "rods"])
@pytest.mark.parametrize("incidence", ["-source 0.3,0.45", "-angle 25 -from_below"])
def test_energy(structure, incidence):
    summary = solve(f"{structure} {incidence} -power -tol 1e-6")
    power = summary["power"]
    parts = [power["radiated_up"], power["radiated_down"], *(row["power"] for row in power["absorbed_by"])]
    assert min(np.abs(parts)) > 1e-3 * abs(power["emitted"])
    assert abs(sum(parts) / power["emitted"] - 1) < 1e-6
    if "orders" in summary:
        assert abs(summary["efficiency_sum"] + summary["absorbed"] - 1) < 1e-7


def test_flux_out_of_a_box():
    """It crosses the surface, and holds the source and a lossy body."""
    corners = [(-0.5, -0.4), (0.9, -0.4), (0.9, 0.7), (-0.5, 0.7)]
    summary = solve(f"{GRATING} -substrate 1.5 -polarization tm -source 0,0.3 -power -tol 1e-8 -body1_type ellipse "
                    "-body1_size 0.3,0.2 -body1_center 0.5,0.4 -body1_material 2+0.5i "
                    f"-flux_through {listed([corners[i - 1] + corners[i] for i in range(4)])}")
    power = summary["power"]
    assert abs(sum(row["power"] for row in summary["fluxes"]) + power["absorbed"] - power["emitted"]) < 1e-9


@both
def test_false_interface(polarization):
    """An index that differs in its last digits keeps the interface, and the same index removes it."""
    options = f"{GRATING} -substrate 1.5 -source 0.2,-0.4 -polarization {polarization} -tol 1e-8"
    whole = solve(options, POINTS)
    kept, removed = (solve(f"{options} -layer_materials {index} -layer_thicknesses 0.05", POINTS)
                     for index in ("1.50000000000001", "1.5"))
    sizes = [summary["discretisation"]["cell_unknowns"][0] for summary in (whole, kept, removed)]
    assert sizes[1] > sizes[0] + 50 and sizes[2] < sizes[1] - 50
    for summary in kept, removed:
        assert error(values(summary["probes"]), values(whole["probes"])) < 1e-8


@both
def test_metal_tends_to_a_conductor(polarization):
    """The difference falls like the surface impedance, 1/n."""
    options = f"{GRATING} -source 0.2,0.4 -polarization {polarization} -tol 1e-8"
    conductor = field(options, POINTS[:2])
    first, second = (field(f"{options} -substrate {n}+{n}i", POINTS[:2]) - conductor for n in (1e4, 1e5))
    assert 1e-6 < error(conductor + first, conductor) < 1e-3
    assert error(10 * second, first) < 1e-2


@both
def test_region_at_a_neumann_resonance(polarization):
    """The ridge is half its own wavelength wide and high. The field is smooth in the wavelength there."""
    options = ("-substrate 1.45 -body1_type rectangle -body1_size 0.25,0.25 -body1_center 0,0.125 -body1_material 2 "
               f"-angle 20 -polarization {polarization} -tol 1e-9")
    points = [(0.05, 0.1), *POINTS]
    below, at, above = (field(f"{options} -wavelength {1 + step}", points) for step in (-1e-6, 0, 1e-6))
    assert error(below, above) > 1e-6
    assert error(at, (below + above) / 2) < 1e-9


def test_same_structure_in_other_words():
    """Bars as periodic bodies, or as a layer that grooves etch through; and one bar missing."""
    common = "-period 0.8 -substrate 1.45 -source 0.3,0.5 -tol 1e-7"
    bodies = field(f"{common} -surface_shift 0,-0.2 -body1_type polygon -body1_material 1.8 "
                   "-body1_vertices 0.25,0,0.55,0,0.55,-0.2,0.25,-0.2 -body1_periodic -body1_missing -1")
    etched = field(f"{common} -surface_type binary -surface_depth 0.2 -surface_width 0.5 -layer_materials 1.8 "
                   "-layer_thicknesses 0.2 -defect_type polyline -defect_vertices -0.8,-0.2,0,-0.2")
    assert error(bodies, etched) < 1e-7


@pytest.mark.parametrize("unit", [1e-7, 2e4])
def test_stack_needs_no_period(unit):
    """In these units the default period is absurd."""
    def options(scale):
        return (f"-wavelength {scale} -layer_materials 0.3+3i -layer_thicknesses {0.1 * scale} -substrate 1.5 "
                f"-angle 20 -defect_type bump -defect_span 0,{0.5 * scale} -defect_height {0.1 * scale} -tol 1e-7")

    assert error(field(options(unit), np.multiply(POINTS, unit)), field(options(1))) < 1e-7


def test_body_from_a_file():
    np.savetxt("outline.csv", [(-200, 0), (200, 0), (200, 300), (-200, 300), (-200, 0)], delimiter=",",
               header="x (nm), y (nm)")
    common = "-unit um -substrate 1.5 -body1_material 2 -angle 10 -tol 1e-6"
    assert error(field(f"{common} -body1_type file -body1_file outline.csv -body1_center 0,0.1"),
                 field(f"{common} -body1_type rectangle -body1_size 0.4,0.3 -body1_center 0,0.25")) < 1e-6


@pytest.mark.parametrize("method", ["-pml_L 8 -pml_S 1.5 -pml_bc neumann -reference_closure pml", "-cell_wall 0.2",
                                    "-march_type spectral", "-cell_ksp_type gmres"])
def test_method_does_not_matter(method):
    options = f"{GRATING} -substrate 1.6 -angle 45 -tol 1e-7"
    assert error(field(f"{options} {method}"), field(options)) < 1e-7


def test_spectrum_holds_the_plasmon():
    """On a flat metal, it is an eigenvalue of R+ over the width of a cell."""
    index = 0.2 + 2j
    summary = solve("-substrate 0.2+2i -polarization tm -source 0,0.2 -spectrum -pml_L 6 -tol 1e-8")
    plasmon = np.exp(2j * np.pi * index / np.sqrt(1 + index**2) * summary["discretisation"]["cell_width"])
    assert np.abs(values(summary["spectrum"]["right"]["eigenvalues"]) - plasmon).min() < 1e-8


def test_conducting_body_on_a_conductor_is_a_defect():
    common = "-source 0.3,0.5 -polarization tm"
    body = field(f"{common} -body1_type rectangle -body1_size 0.4,0.6 -body1_material conductor", POINTS[:2])
    defect = field(f"{common} -defect_type polyline -defect_vertices -0.2,0,-0.2,0.3,0.2,0.3,0.2,0", POINTS[:2])
    assert error(body, defect) < 1e-10


def test_wave_guided_far_from_its_grating():
    """It leaks too little to tell its direction by. Near the slab, the grating hardly matters."""
    slab = "-layer_materials 1,3,1 -layer_thicknesses 1.5,0.1,1.5 -substrate 1 -source 0,-1.55 -tol 1e-6"
    rods = "-period 0.6 -body1_type circle -body1_radius 0.05 -body1_material 1.000001 -body1_periodic"
    points = [(2.3, -1.55), (-4, -1.5)]
    assert error(field(f"{slab} {rods}", points), field(slab, points)) < 1e-5


def test_faint_loss_absorbs_what_would_be_guided():
    options = "-layer_thicknesses 0.3 -substrate 1.45 -source 0,0.2 -power -tol 1e-5"
    lossless, lossy = (solve(f"{options} -layer_materials {index}") for index in ("2", "2+1e-7i"))
    assert not lossy["guided_modes"]
    assert abs(lossy["power"]["absorbed"] / lossless["power"]["guided"] - 1) < 1e-4


def test_hidden_defect_scatters_nothing():
    summary = solve("-substrate 1.5 -body1_type circle -body1_radius 0.2 -body1_center 0,-0.5 -body1_material 1.5 "
                    "-angle 10 -power")
    assert summary["power"]["radiated"] == 0 and "scatters nothing" in summary["cautions"]


def test_two_ranks():
    options = (f"{GRATING} -substrate 1.5 -body1_type circle -body1_radius 0.4 -body1_center 0,0.6 "
               "-body1_material 1.3 -angle 10 -tol 1e-6")
    alone = field(options)
    for sharing in "", "-cell_deal false -cell_divide 100":
        assert error(field(f"{options} {sharing}", ranks=2), alone) < 1e-10
