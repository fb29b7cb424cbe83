"""Datasets of xarray, against the same numbers as the results' own attributes give them."""
import sys

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import periscat
from support import ROOT

GRATING = dict(surface=periscat.Sine(0.1), wavelength=0.8, tol=1e-3)
GUIDE = dict(layers=[periscat.Layer(2, 0.2)], substrate=1.45, tol=1e-3, mode=0, mode_side="both",
             defect=periscat.Bump(0.05, span=(-0.1, 0.3)))


def test_several_incidences_and_their_file():
    result = periscat.solve(**GRATING, unit="um", defect=periscat.Bump(0.1), angle=[0, 40], probes=[(0, 1), (2, 1)],
                            far_field_fan=3, grid=periscat.Grid((-1, 1), (0.5, 1), (4, 3)), power=True,
                            derivatives="surface_amplitude,wavelength")
    data = result.to_xarray()
    assert list(data.order) == [-2, -1, 0, 1] and list(data.parameter) == result.jacobian.parameters
    assert_array_equal(data.orders_efficiency.isnull(), [[1, 0, 0, 0], [0, 0, 0, 1]])
    for number, own in enumerate(result.incidences):
        part = data.sel(incidence=number, order=own.orders.number)
        assert (part.incidence_theta, part.power_cross_section) == (own.theta, own.power.cross_section)
        assert_array_equal(part.orders_value, own.orders.value)
        assert_array_equal(part.derivatives_orders_efficiency.transpose("order", ...), own.jacobian.orders.efficiency)
        assert_array_equal(part.probes_value, own.probes.value)
        assert part.far_field_value.sel(angle=own.far_field.angle[2]) == own.far_field.value[2]
        assert part.field_value.sel(x1=1, x2=0.75) == own.field.value[1, 3]
    assert data.probes_x1.dims == ("probe",) and list(data.probes_value.probes_x1) == [0, 2]
    assert [data[name].attrs.get("units") for name in ("x1", "angle", "power_cross_section", "orders_efficiency",
                                                       "derivatives_power_cross_section")] == [
        "um", "rad", "um", None, None]
    result.save("result.h5")
    assert periscat.load("result.h5").to_xarray().identical(data)


def test_a_new_result_needs_no_new_code():
    periscat.solve(**GRATING, angle=[0, 40], orders_only=True).save("result.h5")
    with h5py.File("result.h5", "r+") as file:
        file["incidences/0/torques/value"], file["incidences/1/torques/value"] = [1j, 2j], [3j]
        file["history"] = np.eye(2, 3)
    data = periscat.load("result.h5").to_xarray()
    assert data.torques_value.dims == ("incidence", "torque") and data.history.shape == (2, 3)
    assert_array_equal(data.torques_value.imag, [[1, 2], [3, np.nan]])


def test_sweep_with_a_failed_point():
    with pytest.warns(periscat.AccuracyWarning):
        sweep = periscat.sweep("angle", [40, 95, 0], **GRATING, far_field=[1, 2], defect=periscat.Bump(0.1))
    data = sweep.to_xarray()
    assert list(data.angle) == [40, 95, 0] and list(data.outcome) == ["met", "failed", "met"]
    assert (data.angle.units, data.outgoing_angle.units) == ("degree", "rad")
    assert "units" not in data.surface_flux_x1.attrs
    assert data.far_field_value.sel(angle=0, outgoing_angle=2) == sweep.points[2].far_field.value[1]
    for order in data.order.values:
        assert_array_equal(data.orders_efficiency.sel(order=order), sweep.curves[f"orders_{order}_efficiency"])


def test_coordinate_that_moves_with_the_sweep():
    data = periscat.sweep("far_field", [1, 2], **GRATING, source=(0, 1)).to_xarray()
    assert_array_equal(data.far_field_angle, [[1], [2]])


def test_curves_give_what_whole_points_do():
    """With several options and orders_only, a sweep keeps only its curves."""
    problem = dict(GRATING, substrate=1.5 + 0.1j, angle=[10, 30], azimuth=20, polarization="both", orders_only=True,
                   derivatives="wavelength,surface_amplitude")
    options = ["surface_amplitude", "wavelength"]
    sweep = periscat.sweep("wavelength", [0.7, 1.2], **problem)
    whole = sweep.to_xarray()
    assert whole.polarimetry_mueller.sel(wavelength=1.2, direction=1, order=0, stokes_out="U", stokes_in="V") == (
        sweep.points[1].directions[1].polarimetry[0].mueller[2, 3])
    library = periscat.sweep(options, [[0.05, 0.1], [0.7, 1.2]], **problem).to_xarray()
    together = periscat.sweep(options, [[0.1, 0.1], [0.7, 1.2]], together=True, **problem).to_xarray()
    for data in library.sel(surface_amplitude=0.1), together.swap_dims(point="wavelength"):
        assert set(whole) - set(data) == {"parts_substrate_material"}
        assert list(data.parameter) == list(whole.parameter) and list(data.order) == list(whole.order)
        for name in set(data) - {"outcome"}:
            assert data[name].dims == whole[name].dims
            assert_allclose(data[name], whole[name], rtol=1e-9, atol=1e-12, err_msg=name)


def test_adaptive_sweep_of_a_guide():
    sweep = periscat.sweep("wavelength", np.linspace(1, 1.002, 14), **GUIDE, adaptive=True, unit="um")
    data = sweep.to_xarray()
    assert_array_equal(data.solved, sweep.solved)
    assert not sweep.solved.all() and list(data.incidence_mode_side) == ["left", "right"]
    assert data.wavelength.units == data.lines_width.units == "um" and data.modes_attenuation.units == "1/um"
    assert_array_equal(data.modes_effective_index.sel(mode=0), sweep.curves["modes_0_effective_index"])
    passed = data.scattering_matrix_value.sel(to_port=1, from_port=0)
    assert_array_equal(passed, sweep.curves["scattering_matrix_2_re"] + 1j * sweep.curves["scattering_matrix_2_im"])
    assert_array_equal(data.scattering_matrix_value[0], sweep.points[0].scattering_matrix)


def test_resonances_go_by_their_bands():
    """One band leaves the window, so that the others change their rows."""
    sweep = periscat.sweep("bloch_wavenumber", [0, 0.2, 0.4], substrate=1, resonances=(1.2, 1.5), tol=1e-3,
                           bodies=[periscat.Circle(0.3, material=2, periodic=True)], probes=[(0.2, 0.1)],
                           derivatives="body1_radius")
    data, last = sweep.to_xarray(), sweep.points[-1]
    assert list(last.resonances.band) != list(range(len(last.resonances.band)))
    assert_array_equal(data.resonances_value, sweep.bands.value)
    assert_array_equal(data.derivatives_resonances_value[-1].sel(band=last.resonances.band).T,
                       last.jacobian.resonances.value)
    for fields in data.isel(bloch_wavenumber=-1).sel(band=last.resonances.band), last.to_xarray():
        assert_array_equal(fields.probes_value, [own.probes.value for own in last.resonance_fields])


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/released/*/files/*.h5")),
                         ids=lambda path: f"{path.parts[-3]}-{path.stem}")
def test_released_files(path):
    result = periscat.load(path)
    expected = result.curves.error_estimate if isinstance(result, periscat.Sweep) else result.error_estimate
    assert_array_equal(result.to_xarray().error_estimate, expected)


def test_without_xarray(monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(periscat.Error, match="needs xarray"):
        periscat.solve(**GRATING, angle=0, orders_only=True).to_xarray()
