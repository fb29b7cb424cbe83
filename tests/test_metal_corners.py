"""Corners of metals in TM, at which the field goes like r^nu with a small Re nu."""
import numpy as np
import pytest

from differences import mismatches
from support import run, solve, values

WAVE = "-wavelength 1.7 -polarization tm"
BAR = "-body1_type rectangle -body1_size 0.25,0.125 -body1_center 0,0.0625"
ON_GLASS = f"{WAVE} -substrate 1.5 {BAR} -body1_material eps:-2.5+0.02i"


def exponent(permittivity):
    """The least of a right angle in air, from cos(pi nu/2) = ±(eps - 1)/(2 (eps + 1))."""
    return min((2 / np.pi * np.arccos(sign * (permittivity - 1) / (2 * (permittivity + 1))) for sign in (1, -1)),
               key=np.real)


@pytest.mark.parametrize("permittivity", ["-0.5+0.002i", "-2+0.01i"])
def test_conductor_is_a_mirror(permittivity):
    """Half a kite on a conductor has the even field of the whole kite. The conductor halves two of its corners."""
    common = f"{WAVE} -angle 25 -orders_only -tol 1e-9 -body1_periodic -body1_material eps:{permittivity}"
    half = solve(f"{common} -body1_type polygon -body1_vertices -0.2,0,0.15,0,0,0.2")
    whole = solve(f"{common} -substrate 1 -body1_type polygon -body1_vertices -0.2,0,0,-0.2,0.15,0,0,0.2")
    even = values(whole["orders"]) + values(whole["transmitted_orders"])
    assert values(half["orders"]) == pytest.approx(even, abs=2e-9)


def test_rounded_corners_tend_to_sharp_ones():
    """A rounding of radius r sends back the share r^(2 nu) of a corner's wave, so two radii give the limit."""
    common = f"{WAVE} -angle 0 -orders_only -substrate 1 {BAR} -body1_periodic -body1_material eps:-2+1i -tol 1e-6"
    sharp, coarse, fine = (values(solve(f"{common} {rounding}")["orders"])[0]
                           for rounding in ("", "-body1_rounding 1e-3", "-body1_rounding 1e-4"))
    ratio = 0.1 ** (2 * exponent(-2 + 1j))
    assert abs((fine - ratio * coarse) / (1 - ratio) - sharp) < 0.05 * abs(fine - sharp)


@pytest.mark.parametrize("options", [
    f"{ON_GLASS} -body1_periodic",
    f"{WAVE} -substrate 1.5 -body1_type circle -body1_radius 0.2 -body1_center 0,0.05 -body1_material eps:-2+0.01i "
    "-body1_periodic -azimuth 40",
    f"{WAVE} -substrate 1 -body1_type polygon -body1_vertices -0.2,0.1,0.2,0.1,0.2,0.13 -body1_material eps:-4+0.05i "
    "-body1_periodic",
    f"{WAVE} -substrate eps:-2+0.01i -surface_type binary -surface_depth 0.2 -surface_width 0.4"])
def test_corners_absorb_what_the_orders_lack(options):
    summary = solve(f"{options} -angle 20 -orders_only -tol 1e-7")
    assert summary["efficiency_sum"] + summary["absorbed"] == pytest.approx(1, abs=1e-7)


def test_absorption_stays_as_the_loss_vanishes():
    """The corner's wave runs inward until it is absorbed, however far that is."""
    shares = [solve(f"{WAVE} -substrate 1 {BAR} -body1_material eps:-2+{loss}i -body1_periodic -angle 20 -orders_only "
                    "-tol 1e-6")["absorbed"] for loss in (2e-4, 1e-4)]
    assert shares[0] > 0.05 and shares[1] == pytest.approx(shares[0], rel=1e-3)


@pytest.mark.parametrize("repetition", ["", "-body1_periodic"])
def test_power_of_a_source_is_balanced(repetition):
    power = solve(f"{ON_GLASS} {repetition} -source 0.2,0.2 -power -tol 1e-5")["power"]
    assert power["radiated"] + power["guided"] + power["absorbed"] == pytest.approx(power["emitted"], rel=1e-5)


def test_field_at_the_corner_is_the_limit():
    """Near the corner u = u(0) + c r^nu, and r^nu is not small at any distance that a number can hold."""
    distances = np.array([0, 2.0 ** -30, 2.0 ** -33])
    summary = solve(f"{WAVE} -substrate 1 {BAR} -body1_material eps:-0.5+0.002i -body1_periodic -angle 20 -tol 1e-4",
                    [(0.125 + distance, 0.125 + distance) for distance in distances])
    at, far, near = values(summary["probes"])
    ratio = (distances[2] / distances[1]) ** exponent(-0.5 + 0.002j)
    assert abs(near - at) > 0.01
    assert (near - ratio * far) / (1 - ratio) == pytest.approx(at, abs=1e-4)


def test_compression_keeps_the_results():
    results = [solve(f"{WAVE} -substrate 1.5 {BAR} -body1_material eps:-2.5+0.3i -body1_periodic -angle 20 "
                     f"-orders_only -tol 1e-9 -cell_compress {unknowns}")
               for unknowns in (1, 100000)]
    assert values(results[0]["orders"]) == pytest.approx(values(results[1]["orders"]), abs=1e-9)


def test_derivatives():
    errors, missing = mismatches(f"{WAVE} -angle 20 -substrate 1.5 -body1_type polygon -body1_vertices "
                                 "-0.2,0.1,0.2,0.12,0.05,0.4 -body1_material 0.03+1.58i -body1_periodic -orders_only",
                                 "body1_vertices,body1_material,wavelength", step=1e-4)
    assert not missing and max(errors.values()) < 1e-6


def test_exponents_follow_a_dispersive_metal_to_its_resonance():
    """Re nu is 0.37, so the expected value could come from graded panels without the corners' powers."""
    summary = solve("-unit um -period 2 -polarization tm -substrate 1 -body1_type rectangle -body1_size 1,0.2 "
                    "-body1_center 0,0.5 -body1_material drude:1:1.3:0.01 -body1_periodic -resonances 2.08,2.2 "
                    "-resonance_q 100 -tol 1e-9")
    assert values(summary["resonances"]) == pytest.approx([2.97655169604 - 0.00563983691j], abs=1e-9)


def test_corner_without_loss_is_refused():
    result = run(f"{WAVE} -substrate 1.5 {BAR} -body1_material eps:-2.5 -angle 20")
    assert result.returncode == 1 and "has no solution of finite energy" in result.stderr
