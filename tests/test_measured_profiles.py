"""Tables as instruments write them give the surface that was measured, or a refusal whose advice leads to it."""
import re
from pathlib import Path

import numpy as np
import pytest

from problems import error, listed
from support import run, solve, values

BLAZE = np.array([(0, 0), (0.4, 0.16), (0.8, 0.32), (1.2, 0.48), (1.5, 0.6), (1.8, 0.24), (2, 0)])  # in micrometres
WAVE = "-period 2 -wavelength 1.3 -angle 10 -tol 1e-7"
FILE = f"{WAVE} -surface_type file -surface_file scan.txt"
THREE = np.vstack([BLAZE[:-1] + (2 * j, 0) for j in range(3)] + [(6, 0)])


def write(points, head="", row="{x:.12g} {y:.12g}", scale=(1, 1), encoding="utf-8"):
    rows = [row.format(x=x, y=y, i=i) for i, (x, y) in enumerate(np.multiply(points, scale))]
    Path("scan.txt").write_text("\n".join([*([head] if head else []), *rows, ""]), encoding=encoding)


def vertices(points, options=""):
    return values(solve(f"{WAVE} -surface_type polyline -surface_vertices {listed(points)} {options}")["orders"])


@pytest.fixture(scope="module")
def blazed():
    return vertices(BLAZE)


@pytest.mark.parametrize("head, row, scale, options", [
    ("x (µm),height (nm)", "{x:g},{y:g}", (1, 1e3), ""),
    ("x (μm);z (Å)", "{x:g};{y:g}", (1, 1e4), ""),
    ("Settings\nSpan,2 µm\nForce (mg),3\n\nDistance(µm),Height(kÅ),,", "{x:g},{y:g},,", (1, 10), ""),
    ("Profile 1\nx  y\n[m]  [m]", "{x:e}  {y:e}  ", (1e-6, 1e-6), "-unit um"),
    ("x  y\n[m]  [m]", "{x:e}  {y:e}", (1e-6, 1e-6), "-surface_scale 1e6"),
    ("# Lateral position [mm]   Raw height [nm]", "{x:g} {y:g}", (1e-3, 1e3), "-unit um"),
    ("x_um\tz_nm", "{x:g}\t{y:g}", (1, 1e3), ""),
    ("x/nm z/um", "{x:g} {y:g}", (1e3, 1), "-unit um"),
    ("Lateral microns,Raw Angstroms", "{x:g},{y:g}", (1, 1e4), ""),
    ("X unit: um\nZ unit: nm\nx z", "{x:g} {y:g}", (1, 1e3), ""),
    ("x,height (nm)", "{x:g},{y:g}", (1, 1e3), "-unit um"),
    ("x (nm),height", "{x:.1f},{y:g}", (1e3, 1e3), "-unit um"),
    ("um nm\n7", "{x:g} {y:g}", (1, 1e3), ""),
    ("A scan made in a hurry\nx y", "{x:g} {y:g}", (1, 1), "-unit um"),
    ("3 0 - polygon\nPitch: 1 Scale: 1", "{x:f} {y:f}", (0.5, 0.5), "-surface_scale 2"),
    ("", "{x:g} {y:g}", (1, -1e3), "-surface_scale 1,-1e-3"),
    ("index,x (um),y (nm)", "{i},{x:g},{y:g}", (1, 1e3), "-surface_columns 2,3"),
    (",x,y,label\n,um,nm,", "{i},{x:g},{y:g},top", (1, 1e3), "-surface_columns 2,3"),
    ("height (nm);x (um)", "{y:g};{x:g}", (1, 1e3), "-surface_columns 2,1"),
    ("nm", "{x:g} {y:g}", (1e3, 1e3), "-unit um"),
    ("x\num\nheight\nnm", "{x:g} {y:g}", (1, 1e3), "-unit um"),
    ("Height nm", "{x:g} {y:g}", (1, 1e3), "-unit um"),
    ("# All lengths are in nm", "{x:g} {y:g}", (1e3, 1e3), "-unit um"),
    ("x (nm),y (nm)\n# Sample: A", "{x:g},{y:g}", (1e3, 1e3), "-unit um"),
    *((title, "{x:g},{y:g}", (1, 1), "-unit um") for title in (
        "# Sample: A", "Operator,KM", "# unit cell, period 500 nm", "# unit cell in air", "# Profile (AFM)", "x,f(x)",
        "# Etch depth\nx,height", "# Groove depth and width")),
    ("x (ft),y (dm)", "{x:.12g},{y:.12g}", (1 / 0.3048, 10), "-unit m"),
    ("x y x y\n[m] [m] [um] [nm]", "- - {x:g} {y:g}", (1, 1e3), "-surface_columns 3,4")])
def test_forms_of_one_profile(blazed, head, row, scale, options):
    write(BLAZE, head, row, scale)
    summary = solve(f"{FILE} {options}")
    assert error(values(summary["orders"]), blazed) < 1e-7 and "cautions" not in summary
    figures = summary["profiles"]["surface"]
    assert (figures["period"], figures["depth"], figures["corners"]) == (2, pytest.approx(0.6), 2)
    assert figures["scale"] == pytest.approx(np.divide(1, scale))


def test_units_in_a_code_page(blazed):
    write(BLAZE, "Distance(µm),Height(Å)", "{x:g},{y:g}", (1, 1e4), "latin-1")
    assert error(values(solve(FILE)["orders"]), blazed) < 1e-7
    assert "x1 in um and x2 in angstrom, scaled by 1 in x1 and 0.0001 in x2" in run(FILE).stdout


@pytest.mark.parametrize("points, head, scale, advice", [
    (THREE, "", (1, 1), "-surface_periods 3"),
    (THREE[:-3], "", (1, 1), "-surface_crop 0,4 -surface_periods 2"),
    (THREE[:-9], "", (1, 1), "-surface_crop 0,2 -surface_periods 1"),
    (BLAZE, "", (1e-6, 1e-6), "-surface_scale 1000000"),
    (BLAZE, "", (10, 10), "-surface_scale 0.1"),
    (BLAZE, "", (0.5, 0.5), "-surface_scale 2"),
    (BLAZE, "nm nm", (1e3, 1e3), "-unit um")])
def test_the_advice_leads_to_the_profile(blazed, points, head, scale, advice):
    write(points, head, scale=scale)
    refusal = run(FILE)
    assert refusal.returncode == 1 and refusal.stderr.endswith(f"give {advice}\n")
    assert f"cover {points[-1, 0] * scale[0]:g} in x1, beside a -period of 2" in refusal.stderr
    assert error(values(solve(f"{FILE} {advice}")["orders"]), blazed) < 1e-7


@pytest.mark.parametrize("head, row, scale, options, expected", [
    ("", "{x:g} {y:g}", (1, 1e3), FILE, "600 deep, beside a -period of 2; its heights are likely in other units"),
    ("", "{x:g} {y:g}", (1, 1e-6), FILE, "likely in other units"),
    ("", "{x:g} {y:g}", (1e3, 1e3), f"{FILE} -surface_close tilt", "other units"),
    ("", "{x:g} {y:g}", (1e-3, 1e-3), f"{FILE} -surface_close join", "other units"),
    ("", "{x:g} {y:g}", (1e3, 1e3), f"{WAVE} -defect_type file -defect_file scan.txt", "units are likely at fault"),
    ("", "{x:g} {y:g}", (1, 1e3), f"{WAVE} -defect_type file -defect_file scan.txt", "-defect_scale"),
    ("i,x,y", "{i},{x:g},{y:g}", (1, 1), FILE, "-surface_columns i,j"),
    ("i,x,y", "{i},{x:g},{y:g}", (1, 1), f"{WAVE} -probes scan.txt", "-probes_columns i,j"),
    ("i,x,y", "{i},{x:g},{y:g}", (1, 1), f"{FILE} -surface_columns 2,4", "line 2: '0,0,0' lacks a column"),
    ("y,x", "{y:g},{x:g}", (1, 1), FILE, "-surface_columns 2,1"),
    ("# Value units: m", "{y:g} 0.1 {y:g} 0.3 0", (1, 1), FILE, "height map"),
    ("9", "{x:g} {y:g}", (1, 1), FILE, "line 1: '9' is one number, and not the count of the rows")])
def test_refusal(head, row, scale, options, expected):
    write(BLAZE, head, row, scale)
    result = run(options)
    assert result.returncode == 1 and result.stderr.count("\n") == 1 and expected in result.stderr


@pytest.mark.parametrize("head, scale, options, expected", [
    ("", (1.03, 1), "-surface_close tilt", "stretches x1 by 0.9709"),
    ("", (0.5, 0.5), "-surface_close join", "bridges the rest"),
    ("x,z (nm)", (1, 1), "", "none for x1"),
    ("x (um),z (V)", (1, 1), "", "x2 a unit that is no known length"),
    ("x,z (V)", (1, 1), "", "x2 a unit that is no known length"),
    ("x (yd),z (yd)", (1, 1), "-unit m", "x1 and x2 a unit that is no known length"),
    ("# All heights in nm", (1, 1), "-unit um", "none is applied"),
    ("x (um),depth (um)", (1, 1), "", "give -surface_scale 1,-1"),
    ("# range Depth[um]", (1, 1), "-unit um", "calls x2 a depth"),
    ("Period: 1 Scale: 0.5", (1, 1), "", "states a scale")])
def test_what_is_doubtful_gets_a_warning(head, scale, options, expected):
    write(BLAZE, head, scale=scale)
    result = run(f"{FILE} {options}")
    assert result.returncode == 0 and re.fullmatch(f"periscat: warning: .*{expected}.*\n", result.stderr)


def test_depths_are_turned_over_by_the_advice(blazed):
    write(BLAZE, "x,depth", "{x:g},{y:g}", (1, -1))
    assert "cautions" not in solve(FILE)  # they are negative, and so are heights
    write(BLAZE * (1, -1) + (0, 1), "x,depth", "{x:g},{y:g}")
    summary = solve(f"{FILE} -surface_scale 1,-1 -surface_shift 0,1")
    assert error(values(summary["orders"]), blazed) < 1e-7 and "cautions" not in summary
    assert "x2 points up" in run(f"{WAVE} -probes scan.txt").stderr


def test_a_slight_stretch_is_only_reported():
    write(BLAZE, scale=(1.01, 1))
    result = run(f"{FILE} -surface_close tilt")
    assert result.stderr == "" and "depth 0.6, 2 corners" in result.stdout and "stretched by 0.990099" in result.stdout


def test_a_scale_of_one_vouches_for_odd_proportions():
    write(BLAZE, scale=(1, 1e-6))
    assert solve(f"{FILE} -surface_scale 1")["profiles"]["surface"]["depth"] == pytest.approx(6e-7)


@pytest.mark.parametrize("points, options, mean", [
    ([(0, 0), (1, 0.6), (2, 0), (2.5, 0.3), (4, 0)], "", [(0, 0), (0.5, 0.3), (1, 0.4), (2, 0)]),
    ([(0, 0), (1, 0.6), (2, 0), (3, 0.2)], "-surface_close join", [(0, 0), (1, 0.4), (2, 0)]),
    ([(0, 0), (1, 0.7), (2, 0.2), (3, 0.5), (4, 0.4)], "-surface_close tilt", [(0, 0), (1, 0.4), (2, 0)]),
    ([(0, 0), (2, 0.4), (2, 0), (4, 0.6), (4, 0)], "", [(0, 0), (2, 0.5), (2, 0)]),
    ([(0, 0.4), (0, 0), (2, 0.6), (2, 0), (4, 0.4)], "", [(0, 0), (2, 0.5), (2, 0)]),
    ([(0, 0), (1.2, 0.4), (1, 0.1), (2, 0), (3.4, 0.6), (3, 0.1), (4, 0)], "", [(0, 0), (1.3, 0.5), (1, 0.1), (2, 0)])])
def test_periods_are_averaged(points, options, mean):
    assert error(vertices(points, f"-surface_periods 2 {options}"), vertices(mean)) < 1e-7


def test_a_spline_is_averaged_over_periods_that_are_sampled_differently():
    """The second terms of the two periods cancel, and the splines miss the sine by 1e-7."""
    x1 = np.linspace(0, 4, 302)
    write(np.column_stack([x1, 0.2 * np.sin(np.pi * x1) + 0.02 * np.sin(1.5 * np.pi * x1)]))
    summary = solve(f"{FILE} -surface_periods 2 -surface_interpolation spline")
    sine = solve(f"{WAVE} -surface_type sine -surface_amplitude 0.2")
    assert error(values(summary["orders"]), values(sine["orders"])) < 1e-6


def test_a_crop_may_fall_between_points_or_on_steps(blazed):
    assert error(vertices(THREE, "-surface_crop 1.1,3.1"), blazed) < 1e-7
    teeth = [(0, 0), (2, 0.5), (2, 0), (4, 0.5), (4, 0), (6, 0.5)]
    assert error(vertices(teeth, "-surface_crop 2,4"), vertices(teeth[:3])) < 1e-7


def test_probes_and_sources_take_columns_and_units():
    Path("points.csv").write_text("name,z (nm),x (um)\nfirst,900,0.5\nsecond,700,-1\n")
    summary = solve("-unit um -tol 1e-3 -probes points.csv -probes_columns 3,2 -source_file points.csv "
                    "-source_columns 3,2")["parameters"]
    assert summary["probes"] == summary["source"] == pytest.approx([0.5, 0.9, -1, 0.7])


def test_fins_of_the_advised_thickness_approach_the_limit():
    """A quadratic-residue diffuser. Its limit, 0.36772, 0.26456, 0.36772, is an independent value."""
    def wells(thickness):
        left = np.arange(7) * 0.6 / 7
        return [point for x1, depth in zip(left, np.arange(7) ** 2 % 7 * 0.05) for point in
                [(x1, 0), (x1 + thickness / 2, 0), (x1 + thickness / 2, -depth), (x1 + 0.6 / 7 - thickness / 2, -depth),
                 (x1 + 0.6 / 7 - thickness / 2, 0)]] + [(0.6, 0)]
    options = ("-period 0.6 -wavelength 0.343 -polarization tm -angle 0 -tol 1e-3 -surface_type polyline "
               "-surface_vertices")
    refusal = run(f"{options} {listed(wells(0))} -substrate impedance:1").stderr
    advice = re.search(r"doubles back at \(0.171429, 0\).* such as ([\d.]+),", refusal)
    orders = solve(f"{options} {listed(wells(float(advice[1])))}")["orders"]
    assert [row["efficiency"] for row in orders] == pytest.approx([0.36772, 0.26456, 0.36772], abs=1e-2)
    orders = solve(f"{options} {listed(wells(0))} -tol 1e-6")["orders"]
    assert [row["efficiency"] for row in orders] == pytest.approx([0.36772, 0.26456, 0.36772], abs=1e-5)


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_preview_draws_the_structure_and_solves_nothing(ranks):
    write(BLAZE, "um nm", scale=(1, 1e3))
    result = run(f"{FILE} -defect_type bump -defect_height -0.3 -output field.h5 -preview shape.svg", ranks)
    assert (result.returncode, result.stderr) == (0, "") and "depth 0.6, 2 corners" in result.stdout
    assert sorted(path.name for path in Path().iterdir()) == ["scan.txt", "shape.svg"]
    assert "Period 2, depth 0.6, 2 corners" in Path("shape.svg").read_text()


def test_a_forgotten_period_is_named():
    sine = "-surface_type sine -surface_amplitude 20 -wavelength 633 -angle 10 -orders_only -tol 1e-3"
    assert "-period is 1, its default" in run(sine).stderr and run(f"{sine} -period 500").stderr == ""
    Path("scan.csv").write_text("x (um),height (um)\n0,0\n0.5,0.1\n1,0\n")
    scan = "-surface_type file -surface_file scan.csv -unit nm -wavelength 633 -angle 10 -orders_only -tol 1e-3"
    assert run(scan).stderr.endswith("give -period 1000\n") and run(f"{scan} -period 1000").returncode == 0
