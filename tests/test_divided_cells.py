"""Periodic cells that leave out slabs of flat layers, or are sliced. -pml_H keeps a cell whole."""
import numpy as np
import pytest

from stratified import K, stack_amplitudes
from support import solve, values

GROOVES = "-period 1 -wavelength 0.633 -surface_type binary -surface_depth 0.3 -surface_width 0.5 -orders_only"


def amplitudes(summary):
    """Those of all orders, and then the shares that are absorbed."""
    rows = summary["orders"] + summary.get("transmitted_orders", [])
    return np.array([complex(row[part + "re"], row[part + "im"]) for row in rows for part in ("", "s_", "p_")
                     if part + "re" in row] + [row["share"] for row in summary.get("absorbed_by", [])])


def unknowns(summary):
    return summary["discretisation"]["cell_unknowns"][0]


def specular(rows):
    return values([row for row in rows if row["order"] == 0])[0]


def difference_from_whole(options, height):
    divided, whole = solve(options), solve(f"{options} -pml_H {height}")
    assert unknowns(divided) != unknowns(whole)
    return np.max(np.abs(amplitudes(divided) - amplitudes(whole)))


@pytest.mark.parametrize("polarization", ["te", "tm"])
@pytest.mark.parametrize("below", [False, True])
def test_a_thick_flat_stack_by_its_transfer_matrices(polarization, below):
    indices, thicknesses = [1, 1.5 + 1e-5j, 2.1, 1.3 + 2e-4j, 1.2], [3000.3, 0.17, 40]
    summary = solve(f"-layer_materials 1.5+1e-5i,2.1,1.3+2e-4i -layer_thicknesses 3000.3,0.17,40 -substrate 1.2 "
                    f"-angle 25 -polarization {polarization} -orders_only -tol 1e-9" + below * " -from_below")
    exact = stack_amplitudes(indices, thicknesses, polarization, K * (1.2 if below else 1) * np.sin(np.radians(25)),
                             below)
    assert specular(summary["orders"]) == pytest.approx(exact[0, 1], abs=1e-9)
    assert specular(summary["transmitted_orders"]) == pytest.approx(exact[-1, 0], abs=1e-9)
    assert summary["efficiency_sum"] + summary["absorbed"] == pytest.approx(1, abs=1e-9)


def test_a_layer_in_which_the_wave_grazes():
    """The field in it is linear in x2, so r = -i beta d/(2 - i beta d)."""
    summary = solve("-index 2 -layer_materials 1 -layer_thicknesses 30 -substrate 2 -angle 30 -orders_only")
    phase = 1j * K * np.sqrt(3) * 30
    assert specular(summary["orders"]) == pytest.approx(-phase / (2 - phase), abs=1e-10)


def test_the_cost_of_a_wafer_does_not_depend_on_its_thickness():
    thin, thick = (solve(f"{GROOVES} -angle 10 -layer_materials 1.46 -layer_thicknesses {thickness} -substrate 1 "
                         "-tol 1e-7") for thickness in (50, 5000))
    assert unknowns(thick) < 1.05 * unknowns(thin)
    assert thick["efficiency_sum"] == pytest.approx(1, abs=1e-8)


def test_the_estimate_sees_the_rounding_of_a_long_phase():
    options = "-layer_materials 1.5 -layer_thicknesses 1000000.1 -substrate 1 -angle 0 -orders_only -tol 1e-6"
    summary = solve(options)
    trip = np.exp(4j * np.pi * (1.5 * (1000000.1 - 1e6)))
    assert abs(specular(summary["orders"]) + 0.2 * (1 - trip) / (1 - 0.04 * trip)) < summary["error_estimate"]


@pytest.mark.parametrize("options, height", [
    ("-layer_materials 1.46+0.002i,2+0.1i,1.3 -layer_thicknesses 12,0.1,0.3 -substrate 1.5+0.1i -polarization tm", 0.6),
    ("-layer_materials 1.46+0.002i,2+0.1i -layer_thicknesses 10,0.1 -substrate 1.2 -azimuth 40", 0.6),
    ("-layer_materials 1.46+0.002i -layer_thicknesses 14 -layer1_type sine -layer1_amplitude 0.1", 0.6),
    ("-layer_materials 1.46 -layer_thicknesses 12 -substrate 1 -cell_compress 30", 0.6),
    ("-substrate 1.5 -body1_type circle -body1_radius 0.3 -body1_center 0,14 -body1_material 1.6 -body1_periodic", 15)])
def test_slabs_against_the_whole_cell(options, height):
    assert difference_from_whole(f"{GROOVES} -angle 10 -tol 1e-6 {options}", height) < 1e-7


@pytest.mark.parametrize("options, height", [
    ("-period 1.7 -surface_type sine -surface_amplitude 9 -substrate 1.5+0.001i -angle 30", 10),
    ("-period 1.3 -surface_type binary -surface_depth 12 -surface_width 0.6 -substrate 1.2 -angle 20 -azimuth 50", 13),
    ("-period 150 -surface_type sawtooth -surface_blaze 2 -angle 0 -polarization tm", 14)])
def test_slices_against_the_whole_cell(options, height):
    assert difference_from_whole(f"{options} -orders_only -tol 1e-5", height) < 1e-6


@pytest.mark.parametrize("options, ranks", [
    ("-period 150 -surface_type sawtooth -surface_blaze 2 -angle 0,70", 2),
    ("-period 1.7 -surface_type sine -surface_amplitude 9 -substrate 1.5+0.001i -angle 30", 3)], ids=["long", "tall"])
def test_ranks_share_the_slices(options, ranks):
    alone, shared = (solve(f"{options} -orders_only -tol 1e-5", ranks=count) for count in (1, ranks))
    for one, other in zip(alone.get("incidences", [alone]), shared.get("incidences", [shared]), strict=True):
        assert np.max(np.abs(amplitudes(one) - amplitudes(other))) < 1e-12


def test_a_long_period_that_repeats_a_short_one():
    """Its orders are those of the short period, and the rest vanish."""
    common = ("-body1_type circle -body1_radius 0.5 -body1_center 0,0.8 -body1_material 1.3 -body1_periodic "
              "-substrate 1.2+0.05i -angle 20 -azimuth 30 -orders_only -tol 1e-4")
    short, long = solve(f"{common} -period 8.1"), solve(f"{common} -period 81 -body1_repeat 10 -body1_step 8.1,0")
    expected = {10 * row["order"]: complex(row["p_re"], row["p_im"]) for row in short["orders"]}
    for row in long["orders"]:
        assert complex(row["p_re"], row["p_im"]) == pytest.approx(expected.get(row["order"], 0), abs=1e-5)
    assert long["absorbed"] == pytest.approx(short["absorbed"], abs=1e-5)


@pytest.mark.parametrize("options", [
    f"{GROOVES} -layer_materials eps:1.2:mu:1.5 -layer_thicknesses 14 -substrate impedance:1+1i",
    f"{GROOVES} -layer_materials 1.2 -layer_thicknesses 14 -layer1_sheet 1+1i -layer1_sheet_span 0,0.5 -substrate 1",
    f"{GROOVES} -cover fluid:343:1.2 -layer_materials fluid:300:3 -layer_thicknesses 15 -substrate rigid -azimuth 30",
    "-period 0.7 -orders_only -substrate 1.5 -polarization tm -body1_periodic -body1_type rectangle "
    "-body1_size 0.3,16 -body1_center 0,8 -body1_material eps:-2+0.3i"])
def test_sheets_walls_and_hard_corners_in_a_divided_cell(options):
    divided, whole = (solve(f"{options} -angle 10 -tol 1e-5 {more}") for more in ("", "-cell_ksp_type preonly"))
    assert unknowns(divided) != unknowns(whole)
    assert np.max(np.abs(amplitudes(divided) - amplitudes(whole))) < 1e-5
