"""Substrates, layers and bodies against formulas."""
import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import hankel1, jn_zeros

from problems import error, listed
from stratified import K, Cylinder, source_over_interface, stack_amplitudes, stack_field, vertical, weights
from support import solve, values

both = pytest.mark.parametrize("polarization", ["te", "tm"])


def material(index):
    return "conductor" if index is None else f"{complex(index).real}+{complex(index).imag}i"


def derivatives(rows, axis):
    return values([{part: row[f"du_dx{axis}_{part}"] for part in ("re", "im")} for row in rows])


def order_zero(rows):
    return next(row for row in rows if row["order"] == 0)


@both
@pytest.mark.parametrize("index", [1.5, 0.7, 0.22 + 6.71j, 3.9 + 0.02j, 2j])
def test_fresnel(index, polarization):
    """The angles include Brewster's for 1.5, and total reflection for 0.7."""
    angles = [0, np.degrees(np.arctan(1.5)), -85]
    summary = solve(f"-substrate {material(index)} -polarization {polarization} -angle {listed(angles)}")
    for angle, incidence in zip(angles, summary["incidences"]):
        above, below = weights([1, index], polarization) * vertical([1, index], K * np.sin(np.radians(angle)))
        reflected = (above - below) / (above + below)
        transmitted = sum(row["efficiency"] for row in incidence.get("transmitted_orders", []))
        assert abs(values([order_zero(incidence["orders"])])[0] - reflected) < 1e-11
        assert abs(transmitted + incidence["absorbed"] - (1 - abs(reflected)**2)) < 1e-11
        assert ("transmitted_orders" in incidence) == (complex(index).imag == 0)


@both
@pytest.mark.parametrize("from_below", [False, True])
def test_thin_films(from_below, polarization):
    indices, thicknesses = [1.33, 2.1 + 0.1j, 0.2 + 3j, 1.2, 1.7], [0.11, 0.03, 0.4]
    points = [(0.3, 0.5), (-1.7, 0), (2.2, -0.05), (0.1, -0.12), (-0.4, -0.3), (7.3, -1.2)]
    summary = solve(f"-index 1.33 -layer_materials {','.join(map(material, indices[1:-1]))} -substrate 1.7 -gradient "
                    f"-layer_thicknesses {listed(thicknesses)} -polarization {polarization} -angle 35 "
                    f"-from_below {from_below} -flux_through 0,-0.11,2,-0.11,0,-0.14,2,-0.14", points)
    lit = -1 if from_below else 0
    alpha = K * indices[lit] * np.sin(np.radians(35))
    field, slope = stack_field(indices, thicknesses, polarization, alpha, points, from_below)
    amplitudes = stack_amplitudes(indices, thicknesses, polarization, alpha, from_below)
    assert error(values(summary["probes"]), field) < 1e-10
    assert [row["part"] for row in summary["probes"]] == [0, 0, 1, 2, 3, 4]
    assert error(derivatives(summary["probes"], 1), 1j * alpha * field) < 1e-10
    assert error(derivatives(summary["probes"], 2), slope) < 1e-10
    assert error(values([order_zero(summary[side]) for side in ("orders", "transmitted_orders")]),
                 [amplitudes[0, 1], amplitudes[-1, 0]]) < 1e-10

    p = weights(indices, polarization)
    field, slope = stack_field(indices, thicknesses, polarization, alpha, [(0, 0), (0, -0.11), (0, -0.14)], from_below)
    downward = -np.imag(np.conj(field) * p[:3] * slope)
    assert error([row["power"] for row in summary["fluxes"]], 2 * downward[1:]) < 1e-10
    assert [row["region"] for row in summary["absorbed_by"]] == ["layer1", "layer2"]
    assert error([row["share"] for row in summary["absorbed_by"]],
                 -np.diff(downward) / (p * vertical(indices, alpha))[lit].real) < 1e-10


@both
@pytest.mark.parametrize("index", [1.5 + 0j, 0.14 + 4j, 0.5 + 40j])
def test_source_over_an_interface(index, polarization):
    source, points = (0.1, 0.3), [(0.5, 0.6), (-2.3, 0.01), (0.2, -0.01), (4.1, -0.4)]
    summary = solve(f"-substrate {material(index)} -polarization {polarization} -source {listed(source)}", points)
    assert error(values(summary["probes"]), source_over_interface(index, polarization, source, points)) < 1e-10


def test_source_within_a_metal():
    """Far below the surface it has its own free field, and all that it emits is absorbed."""
    index, points = 0.8 + 3j, np.array([(0.02, -1.5), (-0.1, -1.4)])
    summary = solve(f"-substrate {material(index)} -source 0,-1.45 -power -tol 1e-8", points)
    assert error(values(summary["probes"]), 0.25j * hankel1(0, K * index * np.hypot(*(points + (0, 1.45)).T))) < 1e-9
    assert abs(summary["power"]["absorbed"] - (1 - 2 * np.angle(index) / np.pi) / 4) < 1e-9
    assert abs(summary["power"]["purcell_factor"] - 1) < 1e-8


RESONANT = jn_zeros(1, 1)[0] / K  # the outside's k is an eigenvalue of the disc, with a nodal line through its centre


@both
@pytest.mark.parametrize("radius, index", [(0.4, 1.6), (0.15, 0.2 + 3j), (RESONANT, 1.3 + 0.1j), (RESONANT, None)])
def test_mie_cylinder(radius, index, polarization):
    theta, angles = 0.7, [0.3, 2, -0.7, -2.5]
    points = [(0.9, 0.2), (0, -radius - 1e-7), (-3, -1), *[(0.3 * radius, 0.1), (radius, 0)] * (index is not None)]
    summary = solve(f"-substrate 1 -body1_type circle -body1_radius {radius} -body1_material {material(index)} "
                    f"-polarization {polarization} -theta {theta} -far_field {listed(angles)} -power", points)
    cylinder, power = Cylinder(radius, index, polarization, theta), summary["power"]
    taken, scattered = cylinder.powers()
    assert error(values(summary["probes"]), [cylinder.field(*point) for point in points]) < 1e-10
    assert error(values(summary["far_field"]), [cylinder.far_field(angle) for angle in angles]) < 1e-10
    assert error([power[name] for name in ("emitted", "radiated", "absorbed")],
                 [taken, scattered, taken - scattered]) < 1e-10


@both
def test_modes_of_a_slab(polarization):
    """The period is long enough to fold them, and must not matter."""
    indices, thickness = [1, 2.2, 1.45], 0.5
    summary = solve(f"-layer_materials 2.2 -layer_thicknesses {thickness} -substrate 1.45 -source 0,-0.1 -period 3 "
                    f"-polarization {polarization} -power -tol 1e-8")

    def phase(alpha, mode):
        above, core, below = weights(indices, polarization) * vertical(indices, alpha)
        return (vertical(indices, alpha)[1].real * thickness - np.arctan(abs(above / core))
                - np.arctan(abs(below / core)) - mode * np.pi)

    expected = [brentq(phase, 1.45 * K, 2.2 * K - 1e-9, (mode,), xtol=1e-14) for mode in (1, 0)]
    power = summary["power"]
    assert error([row["bloch_wavenumber"] for row in summary["guided_modes"]], expected) < 1e-8
    assert power["guided"] > 0.3 * power["emitted"]
    assert abs(power["radiated_up"] + power["radiated_down"] + power["guided"] - power["emitted"]) < 1e-9


def test_modes_of_many_layers():
    """Their long cell resonates, which costs the march some digits, but none that the tolerance needs."""
    indices, thicknesses = [1, *[1.45, 2.1] * 10, 1.5], [0.17, 0.12] * 10
    summary = solve(f"-layer_materials {listed(indices[1:-1])} -layer_thicknesses {listed(thicknesses)} -substrate 1.5 "
                    "-source 0,0.3 -tol 1e-6")

    def mismatch(alpha):
        betas = vertical(indices, alpha)
        value, slope = 1, -1j * betas[0]
        for beta, phase in zip(betas[1:], betas[1:-1] * thicknesses):
            value, slope = (value * np.cos(phase) + slope * np.sin(phase) / beta,
                            slope * np.cos(phase) - value * np.sin(phase) * beta)
        return (slope - 1j * betas[-1] * value).real

    alphas = np.linspace(1.5001 * K, 2.0999 * K, 300)
    changes = np.flatnonzero(np.diff(np.sign([mismatch(alpha) for alpha in alphas])))
    expected = [brentq(mismatch, alphas[i], alphas[i + 1], xtol=1e-14) for i in changes]
    assert error([row["bloch_wavenumber"] for row in summary["guided_modes"]], expected) < 1e-8


def test_guide_between_conductors():
    """With one mode, cos(0 x2), a source emits 1/(2 k d) in TM, times p."""
    summary = solve("-layer_materials conductor,1.5 -layer_thicknesses 0.1,0.25 -source 0,-0.2 -polarization tm -power")
    assert abs(summary["power"]["guided"] * 1.5**2 * (2 * K * 1.5 * 0.25) - 1) < 1e-10
