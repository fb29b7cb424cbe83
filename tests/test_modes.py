"""Modes and their amplitudes, against closed forms. The wavelength in vacuum is 1 unless it is given."""
import contextlib
import json
import os
import warnings
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import newton

from problems import error
from stratified import K, weights
from support import run, solve, values

# Between two conductors, with a layer of glass that has no thickness until a groove lets it in.
HEIGHT, GLASS = 0.3, 1.7
PLATES = f"-polarization tm -layer_materials conductor,{GLASS},1 -layer_thicknesses 0.1,0,{HEIGHT} -tol 1e-8"


def wavenumbers(modes):
    """As each carries energy to the right."""
    return np.array([mode["bloch_wavenumber"] * (mode["direction"] or 1) + 0.5j * mode["attenuation"]
                     for mode in modes])


def stack_mode(indices, thicknesses, polarization, guess):
    """The zero of the admittances' mismatch. A wave that can travel in a half space leaves through it."""
    p = weights(indices, polarization)

    def mismatch(alpha):
        beta = np.exp(0.25j * np.pi) * np.sqrt(((K * np.array(indices))**2 - alpha**2) / 1j)
        u, flux = 1, 1j * p[0] * beta[0]
        for b, y, d in zip(beta[1:], (p * beta)[1:], thicknesses):
            u, flux = u * np.cos(b * d) - flux * np.sin(b * d) / y, flux * np.cos(b * d) + u * y * np.sin(b * d)
        return flux + 1j * p[-1] * beta[-1] * u

    return newton(mismatch, complex(guess), x1=guess * (1 + 1e-6), tol=1e-13)


def transfer(index, length):
    """Of u and p du/dx1, for the wave between the plates."""
    phase, y = K * index * length, K / index
    return np.array([[np.cos(phase), np.sin(phase) / y], [-y * np.sin(phase), np.cos(phase)]])


@pytest.mark.parametrize("indices, thicknesses, polarization, kinds", [
    ([1, 2.2, 1.45], [0.75], "te", ["guided"] * 3),
    ([1, 2.2 + 0.02j, 1.45], [0.45], "tm", ["lossy"] * 2),
    ([1, 0.1 + 4j, 1], [0.05], "tm", ["lossy"] * 2),
    ([1, 0.05 + 4j, 1], [0.015], "tm", ["lossy"] * 2),
    ([1, 4j, 1, 4j], [0.2, 0.05], "tm", ["guided"] * 2),
    ([1, 2.2, 1.45, 2.5], [0.2, 0.15], "te", ["leaky"])], ids=["slab", "lossy", "film", "thin film", "gap", "leaky"])
def test_modes_of_a_stack(indices, thicknesses, polarization, kinds):
    names = [str(index).strip("()") for index in indices]
    modes = solve(["-layer_materials", ",".join(names[1:-1]), "-layer_thicknesses", ",".join(map(str, thicknesses)),
                   "-substrate", names[-1], "-polarization", polarization, "-modes", "-tol", 1e-7])["modes"]
    found = wavenumbers(modes)
    assert [mode["kind"] for mode in modes if mode["kind"] != "leaky" or "leaky" in kinds] == kinds
    assert error(found, [stack_mode(indices, thicknesses, polarization, alpha) for alpha in found]) < 1e-7
    assert error([mode["effective_index"] for mode in modes], found.real / K) < 1e-12
    assert (np.diff(found.real) < -1e-3).all()


@pytest.mark.parametrize("seed", range(int(os.environ.get("MODE_SEEDS", 6))))
def test_the_list_is_complete_within_its_stated_limits(seed):
    """Slabs just past a mode's cut-off, with and without loss."""
    draw = np.random.default_rng(seed)
    core, polarization = draw.uniform(1.3, 3), draw.choice(["te", "tm"])
    thickness = (draw.integers(3) + 10**draw.uniform(-2.5, -0.3)) / (2 * np.sqrt(core**2 - 1))
    core += seed % 3 and 1j * 10**draw.uniform(-5, -0.5)
    options = f"-layer_materials {complex(core).real}+{core.imag}i -layer_thicknesses {thickness} -substrate 1 -modes"
    result = run(f"{options} -polarization {polarization} -tol 1e-5 -json modes.json")
    summary = json.loads(Path("modes.json").read_text())
    limits, found = summary["mode_limits"], wavenumbers(summary["modes"])
    assert f"Complete for attenuations below {limits['attenuation']:.3g}, and effective indices above" in result.stdout
    assert limits["effective_index"] < (1.1 if core.imag else 1.0001) and limits["attenuation"] > K / 2
    for guess in K * (1 + (core - 1) * np.geomspace(1e-6, 1, 40)):
        with contextlib.suppress(RuntimeError), np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore")
            alpha = stack_mode([1, core, 1], [thickness], polarization, guess)
            if abs(stack_mode([1, core, 1], [thickness], polarization, alpha * (1 + 1e-4)) - alpha) > 1e-9:
                continue  # the secant stalled
            least = limits["effective_index"] + limits["index_per_attenuation"] * 2 * alpha.imag
            if -1e-9 < 2 * alpha.imag < limits["attenuation"] and least < alpha.real / K < core.real - 1e-9:
                assert np.abs(found - alpha).min(initial=1) < 1e-3, alpha / K


def test_plasmon_of_a_poor_metal():
    index = 0.97 + 1.87j
    modes = solve("-substrate 0.97+1.87i -polarization tm -modes -tol 1e-8")["modes"]
    assert len(modes) == 1 and error(wavenumbers(modes), [K * index / np.sqrt(1 + index**2)]) < 1e-8


@pytest.mark.parametrize("period, kind, direction", [(0.25, "guided", 1), (0.37, "stopped", 0), (0.5, "guided", -1)])
def test_bands_of_a_photonic_crystal(period, kind, direction):
    mode = solve(f"{PLATES} -period {period} -layer2_type binary -layer2_depth {HEIGHT} -layer2_width {period / 2} "
                 "-modes")["modes"][0]
    half_trace = np.trace(transfer(1, period / 2) @ transfer(GLASS, period / 2)) / 2
    assert (mode["kind"], mode["direction"]) == (kind, direction)
    assert abs(np.cos(wavenumbers([mode])[0] * period) - half_trace) < 1e-8
    assert 1 < mode["effective_index"] < GLASS


@pytest.mark.parametrize("count", [1, 3, 1000])
def test_finite_grating_is_a_product_of_matrices(count):
    """The reference planes are the grating's ends."""
    period, width = 0.23, 0.1
    summary = solve(f"{PLATES} -layer2_defect_type binary -layer2_defect_depth {HEIGHT} -layer2_defect_width {width} "
                    f"-layer2_defect_period {period} -layer2_defect_count {count} -mode 0")
    gap = transfer(1, (period - width) / 2)
    whole = np.linalg.matrix_power(gap @ transfer(GLASS, width) @ gap, count)
    expected = np.linalg.solve(np.column_stack([-whole @ [1, -1j * K], [1, 1j * K]]), whole @ [1, 1j * K])
    assert error(summary["mode_planes"], [-period / 2, (count - 0.5) * period]) < 1e-14
    assert error(values([summary["reflected_modes"][0], summary["transmitted_modes"][0]]), expected) < 1e-8


def test_junction_of_two_fillings():
    """Fresnel's coefficients. The field is that of unit power, and the planes move the phases."""
    points = np.array([(-0.7, -0.2), (2.3, -0.3)])
    summary = solve(f"{PLATES} -junction_at 0 -junction_layer3_material 1.4 -mode 0 -mode_planes -0.1,0.2", points)
    r, amplitude = 0.4 / 2.4, np.exp(0.1j * K) / np.sqrt(K * HEIGHT)
    assert error(values(summary["reflected_modes"]), [r * np.exp(0.2j * K)]) < 1e-8
    assert error(values(summary["transmitted_modes"]), [np.sqrt(1 - r * r) * np.exp(0.38j * K)]) < 1e-8
    assert error(values(summary["probes"]) / amplitude,
                 [np.exp(-0.7j * K) + r * np.exp(0.7j * K), (1 + r) * np.exp(1.4 * 2.3j * K)]) < 1e-8


def test_lossy_wave_between_plates():
    """It is fast enough to radiate, but cannot."""
    modes = solve(f"{PLATES} -layer3_material 0.9+0.05i -modes")["modes"]
    assert modes[0]["kind"] == "lossy" and error(wavenumbers(modes[:1]), [K * (0.9 + 0.05j)]) < 1e-8


def test_plasmon_has_unit_power_at_its_plane():
    index, points = 0.3 + 3j, np.array([(0.4, 0.1), (-3, 0.3), (5, -0.02)])
    alpha = K * index / np.sqrt(1 + index**2)
    above, below = np.sqrt(alpha**2 - K**2), np.sqrt(alpha**2 - (K * index)**2)
    power = alpha.real / (2 * above.real) + (alpha / index**2).real / (2 * below.real)
    x1, x2 = points.T
    field = np.exp(1j * alpha * (x1 - 0.4) + np.where(x2 > 0, -above, below) * x2) / np.sqrt(power)
    summary = solve("-substrate 0.3+3i -polarization tm -mode 0 -mode_planes 0.4,2.4 -power -tol 1e-8", points)
    assert error(np.abs(values(summary["probes"])), np.abs(field)) < 1e-8
    assert error(values(summary["transmitted_modes"]), [np.exp(2j * alpha)]) < 1e-8
    assert abs(summary["power"]["absorbed"] - (1 - np.exp(-4 * alpha.imag))) < 1e-8


def test_source_launches_a_mode_by_its_value_there():
    guide = ("-layer_materials 2 -layer_thicknesses 0.2 -substrate 1.45 -period 0.25 -surface_type sine "
             "-surface_amplitude 0.03 -tol 1e-7")
    launched = solve(f"{guide} -source 0.1,-0.1 -modes -power")
    mode = solve(f"{guide} -mode 0 -mode_planes 0.1,0.1", [(0.1, -0.1)])
    assert error(values(launched["left_modes"]), 0.5j * values(mode["probes"])) < 1e-7
    assert error([launched["left_modes"][0]["power"]], [launched["guided_modes"][0]["power_left"]]) < 1e-7


def test_sharp_resonance_is_found_or_warned_of():
    """Half a wave between two quarter-wave mirrors transmits all, within about 1e-11 of its wavelength."""
    width, count = 0.25 / 4, 18
    period = 0.25 + width
    result = run(f"{PLATES} -layer2_defect_type binary -layer2_defect_depth {HEIGHT} -layer2_defect_width {width} "
                 f"-layer2_defect_period {period} -layer2_defect_count {count} -body1_type rectangle "
                 "-layer2_material 4 "
                 f"-body1_material 2 -body1_size 0.25,{HEIGHT} -body1_center {8.5 * period},-0.25 -mode 0 -tol 1e-3 "
                 "-json cavity.json")
    share = json.loads(Path("cavity.json").read_text())["transmitted_modes"][0]["efficiency"]
    assert abs(share - 1) < 2e-3 if result.returncode == 0 else "resonance" in result.stderr


def test_plane_mode_of_a_duct_at_a_loose_tolerance():
    summary = solve("-layer_materials conductor,1 -layer_thicknesses 0.1,0.3 -polarization tm -mode 0 -tol 1e-4")
    assert abs(summary["modes"][0]["effective_index"] - 1) < 1e-4


def test_absorption_is_not_leakage():
    options = "-layer_materials 2+0.001i,1.45 -layer_thicknesses 0.3,2 -mode 0 -tol 1e-5"
    over, alone = (solve(f"{options} -substrate {index}")["modes"][0] for index in (3.5, 1.45))
    assert over["kind"] == "lossy" and error(wavenumbers([over]), wavenumbers([alone])) < 1e-5


def test_mirrored_device_reflects_alike():
    matrix = values(solve("-layer_materials 2 -layer_thicknesses 0.2 -substrate 1.45 -period 0.3 -surface_type fourier "
                          "-surface_cos 0,0.03 -defect_type bump -defect_height 0.05 -defect_span -0.1,0.1 -mode 0 "
                          "-mode_side both -tol 1e-6")["scattering_matrix"])
    assert abs(matrix[0] - matrix[3]) < 1e-6 < 1e-3 * abs(matrix[0])


def test_hidden_profile_folds_no_mode():
    """Its two sides are air."""
    modes = solve("-layer_materials 1,2 -layer_thicknesses 0.2,0.2 -substrate 1 -surface_type sine "
                  "-surface_amplitude 0.1 -modes -tol 1e-6")["modes"]
    assert error(wavenumbers(modes[:1]), [stack_mode([1, 2, 1], [0.2], "te", 1.6 * K)]) < 1e-6


def test_twin_guides_are_warned_of():
    summary = solve("-polarization tm -layer_materials conductor,1.5,conductor,1.5 -layer_thicknesses 0.1,0.2,0.1,0.2 "
                    "-mode 0 -tol 1e-4", status=2)
    assert "cannot be told apart" in summary["warning"]


def test_band_edge_is_not_passed_in_silence():
    def excess(period):
        return np.trace(transfer(1, period / 2) @ transfer(GLASS, period / 2)) / 2 + 1

    period = newton(excess, 0.3, tol=1e-16) * (1 - 1e-9)
    summary = solve(f"{PLATES} -period {period} -layer2_type binary -layer2_depth {HEIGHT} "
                    f"-layer2_width {period / 2} -source 0.1,-0.2 -tol 1e-11", [(1, -0.3)], status=2)
    assert "edge of a band" in summary["warning"]


def grooves(period, depth, width):
    return (f"-period {period} -surface_type binary -surface_depth {depth} -surface_width {width} -polarization tm "
            "-modes -tol 1e-6")


@pytest.mark.parametrize("grating", [grooves(0.46, 0.0887, 0.294) + " -substrate 0.187+6.814i",
                                     grooves(0.4844, 0.088, 0.2636)], ids=["metal", "conductor"])
def test_mode_deep_in_a_stop_band_is_listed(grating):
    """Its tail oscillates, so that a PML with S = 1 hardly damps it."""
    (own,), (given,) = (solve(f"{grating} {pml}")["modes"] for pml in ("-verify", "-pml_S 0.3"))
    assert own["kind"] == "stopped" and abs(own["attenuation"] / given["attenuation"] - 1) < 1e-6


def test_kind_of_a_lossy_mode_in_a_stop_band_does_not_depend_on_the_walls():
    """On a wall alone, this plasmon seems to carry power or not as the wall moves; in all, it carries some."""
    grating = f"{grooves(0.492, 0.044, 0.156)} -substrate 0.293+5.316i -source 0.2,0.3 -tol 1e-4"
    one, other = (solve(f"{grating} {pml}") for pml in ("", "-pml_H 2"))
    assert [summary["modes"][0]["kind"] for summary in (one, other)] == ["lossy", "lossy"]
    launched = [summary["left_modes"][0]["power"] for summary in (one, other)]
    assert launched[0] > 0 and abs(launched[1] / launched[0] - 1) < 1e-4


def test_a_mode_beyond_the_limits_of_the_list_is_no_error():
    """The PML of -verify holds the second mode of this slab, which all but grazes."""
    slab = "-layer_materials 2.382+0.0296i -layer_thicknesses 0.23644 -substrate 1 -modes -source 0,0.5 -tol 1e-10"
    summary, longer = solve(f"{slab} -verify"), solve(f"{slab} -pml_L 300 -pml_S 0.5 -tol 1e-3")
    assert len(summary["modes"]) == 1 and summary["verification"]["difference"] < 1e-10
    assert 1 < longer["modes"][1]["effective_index"] < summary["mode_limits"]["effective_index"]


def test_stopped_mode_with_a_node_on_the_wall():
    """The walls of -verify fall where this standing wave vanishes."""
    summary = solve(f"{grooves(0.4941, 0.0568, 0.1294)} -verify")
    assert [mode["kind"] for mode in summary["modes"]] == ["stopped"] and summary["verification"]["difference"] < 1e-6


def test_complex_modes_are_stopped():
    """Inside the zone, a forward and a backward mode merge into a pair beta and -conj(beta), which carry nothing."""
    summary = solve(f"{grooves(0.4093, 0.0916, 0.1951)} -layer_materials 2.58 -layer_thicknesses 0.234 -substrate 1 "
                    "-source 0.1,0.3 -power")
    one, other = wavenumbers(summary["modes"])
    assert [mode["kind"] for mode in summary["modes"]] == ["stopped", "stopped"]
    assert abs(one - other) < 1e-6 and one.real < 0.9 * np.pi / 0.4093 and one.imag > 0.1
    power = summary["power"]
    assert power["guided"] == 0 and abs(power["radiated"] / power["emitted"] - 1) < 1e-6


def test_narrow_stop_band_is_not_taken_for_an_error_of_the_mesh():
    slab = ("-layer_materials 1.96 -layer_thicknesses 0.301 -substrate 1 -period 0.37176 -surface_type sine "
            "-surface_amplitude 0.005 -modes")
    loose, tight = (wavenumbers(solve(f"{slab} -tol {tolerance}")["modes"])[0] for tolerance in (1e-3, 1e-7))
    assert tight.imag > 1e-3 * K and abs(loose - tight) < 1e-3 * K
