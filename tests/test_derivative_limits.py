"""Where a derivative does not exist, what is refused, and how derivatives are written."""
import csv
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from differences import agree_on_one_side, derivatives
from support import run, solve

WAVE = "-wavelength 1.3 -angle 10 -orders_only -tol 1e-4"
SINE = "-surface_type sine -surface_amplitude 0.1"
ETCHED = (f"{WAVE} -surface_type binary -surface_depth 0.2 -surface_width 0.4 -layer_materials 1.5 "
          "-layer_thicknesses 0.2")
BURIED = f"{WAVE} {SINE} -layer_materials 1.5 -layer_thicknesses 0.3"
PROBE = [(0.2, 0.7)]


def complete(rates):
    return bool(rates) and not np.isnan(list(rates.values())).any()


@pytest.mark.parametrize("options, name, said, advised", [
    (f"{ETCHED} -substrate 2", "surface_depth", "name their options as a sum",
     "-derivatives surface_depth+layer1_thickness"),
    (f"{SINE} {WAVE} -wavelength 1 -angle 0", "wavelength", "Wood anomaly", "-wavelength 1.001"),
    (f"{SINE} -wavelength 2 -source 0,1 -tol 1e-4", "wavelength", "whole number of half wavelengths",
     "-wavelength 2.01"),
    (f"{BURIED} -substrate 1.5", "substrate:0", "make those indices differ by 1e-6", "-substrate 1.500001"),
    (f"{SINE} {WAVE} -substrate index.txt", "wavelength", "change it by 0.001%", "-wavelength 1.300013"),
    (f"{WAVE} -surface_type trapezoid -surface_depth 0.2 -surface_width 0.4 -surface_bottom 0", "surface_bottom",
     "refused on one side", "-surface_bottom 0.01"),
    (f"{SINE} {WAVE} -substrate 1.5 -from_below", "substrate:1", "half space with loss", "-derivatives substrate:0")],
    ids=["coincident", "grazing", "half wavelengths", "one region", "row", "one side", "loss"])
def test_a_missing_derivative_is_explained_and_leaves_the_others(options, name, said, advised):
    Path("index.txt").write_text("1.0 1.5 0\n1.3 1.6 0\n1.6 1.65 0\n")
    options, probes = f"{options} -derivatives {name},surface_shift:0", PROBE if "-source" in options else None
    summary = solve(options, probes)
    missing, other = derivatives(summary).values()
    assert said in summary["derivatives"][0]["warning"]
    assert np.isnan(list(missing.values())).all() and complete(other)
    assert all(map(complete, derivatives(solve(f"{options} {advised}", probes)).values()))


GROOVE = "-surface_type binary -surface_width 0.4 -surface_depth"
LAYER = "-layer_materials 2+0.1i -layer_thicknesses 0"
COATING = "-coating_materials 2+0.1i -coating_thicknesses 0"


@pytest.mark.parametrize("options, name", [
    (f"{GROOVE} 0", "surface_depth"),
    (f"{GROOVE} 0 -substrate 1.5 -polarization tm", "surface_depth"),
    (f"-surface_type trapezoid -surface_width 0.5 -surface_bottom 0.2 -surface_depth 0 {LAYER} -substrate 1.5",
     "surface_depth"),
    (f"{LAYER} -substrate 1.5 -polarization tm", "layer_thicknesses"),
    (f"{GROOVE} 0.2 {LAYER} -substrate 1.5", "layer_thicknesses"),
    (f"{SINE} {LAYER} -layer1_type conformal -substrate 1.5 -azimuth 30", "layer_thicknesses"),
    (f"{SINE} {COATING} -polarization tm", "coating_thicknesses"),
    (f"{SINE} {COATING} -coating_growth vertical -substrate 1.5", "coating_thicknesses"),
    ("-coating_materials 2,1.3,1.7 -coating_thicknesses 0.05,0,0.03 -substrate 1.5 -azimuth 30",
     "coating_thicknesses:1")],
    ids=["binary", "binary on glass", "trapezoid", "layer", "under ridges", "conformal", "coating", "vertical",
         "between"])
def test_a_depth_or_a_thickness_of_0_has_the_one_sided_derivative(options, name):
    agree_on_one_side(f"{options} -wavelength 1.3 -angle 20 -orders_only", name)


def test_so_has_a_defect_of_no_depth():
    agree_on_one_side("-wavelength 1.3 -source 0,0.5 -power -polarization tm -defect_type trapezoid -defect_width 0.4 "
                      "-defect_bottom 0.2 -defect_depth 0 -defect_shift 3,0", "defect_depth", probes=PROBE)


@pytest.mark.parametrize("options, name, said", [
    (f"{GROOVE} 0.2 {COATING} -polarization tm", "coating1_thickness", "on a corner"),
    (f"{LAYER} -substrate 1", "layer1_thickness", "within one medium"),
    ("-layer_materials conductor -layer_thicknesses 0 -substrate 1.5", "layer1_thickness", "is a wall"),
    (f"{GROOVE} 0.3 {COATING} -body1_type rectangle -body1_size 0.8,0.2 -body1_center 0,0.05 -body1_material 2 "
     "-body1_periodic", "coating1_thickness", "in a hollow"),
    (f"{GROOVE} 0 -substrate impedance:0.3+0.2i", "surface_depth", "an upright side"),
    (f"{GROOVE} 0 -coating_materials 1.5 -coating_thicknesses 0.1", "surface_depth", "is coated"),
    ("-surface_type trapezoid -surface_width 0.3 -surface_bottom 0.5 -surface_depth 0", "surface_depth", "overhangs")],
    ids=["corner", "no edge", "wall", "sealed", "impedance", "coated", "overhang"])
def test_some_that_start_from_0_have_none(options, name, said):
    summary = solve(f"{options} {WAVE} -derivatives {name}")
    assert said in summary["derivatives"][0]["warning"]
    assert np.isnan(list(derivatives(summary)[name, 0].values())).all()


def test_a_probe_on_an_edge_has_none():
    Path("probes.txt").write_text("0.2 0\n0.2 0.7\n")
    options = "-substrate 1.5 -source 0,1 -probes probes.txt -tol 1e-4 -derivatives source:0"
    assert "a probe that lies on an edge" in run(options).stderr
    on, off = solve(options)["derivatives"][0]["probes"]
    assert on["re"] is None and off["re"] is not None


@pytest.mark.parametrize("options, said", [
    ("-derivatives surface_depth",
     "surface_depth: this problem has no number of that name; it has period surface_amplitude"),
    ("-derivatives substrate", "substrate: this problem has no number"),
    ("-derivatives surface_shift:2", "last number is surface_shift:1"),
    ("-derivatives period;angle", "cannot read 'period;angle'"),
    ("-derivatives period,", "cannot read ''"),
    ("-derivatives surface_shift+period", "in a sum say which, as in surface_shift:0"),
    ("-derivatives period -reference_closure pml", "does not go with -reference_closure"),
    ("-derivatives period -cell_type alpert", "does not go with -cell_type")])
def test_a_refusal_is_one_line(options, said):
    result = run(f"{SINE} -angle 10 {options}")
    assert result.returncode == 1 and len(result.stderr.splitlines()) == 1
    assert "-derivatives" in result.stderr and said in result.stderr


def test_the_report_has_the_summarys_numbers():
    options = f"{SINE} {WAVE} -substrate 1.5 -derivatives surface_amplitude,surface_shift"
    report, entries = run(options).stdout, solve(options)["derivatives"]
    for entry, part in zip(entries, report.split("Derivatives with respect to ")[1:], strict=True):
        assert part.startswith(f"{entry['parameter']}, index {entry['index']}")
        assert all(f"{row['re']:.11e} {row['im']:+.11e}i" in part
                   for row in entry["orders"] + entry["transmitted_orders"])


def test_an_adaptive_sweep_has_them_only_where_it_solved():
    options = f"{SINE} {WAVE} -substrate 1.2 -derivatives wavelength -tol 1e-7"
    assert run(f"{options} -sweep wavelength -sweep_values 1.6:1.7:41 -sweep_adaptive -csv curve.csv").returncode == 0
    rows = list(csv.DictReader(Path("curve.csv").read_text().splitlines()))
    for row in rows:
        assert {value != "" for name, value in row.items() if name.startswith("derivatives_")} == {row["solved"] == "1"}
    slopes = np.gradient([float(row["orders_0_efficiency"]) for row in rows], 0.0025, edge_order=2)
    solved = [i for i, row in enumerate(rows) if row["solved"] == "1"]
    assert 1 < len(solved) < len(rows)
    assert_allclose([float(rows[i]["derivatives_0_orders_0_efficiency"]) for i in solved], slopes[solved], rtol=1e-3)
