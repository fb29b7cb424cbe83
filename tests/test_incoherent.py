"""Layers across which powers add, against closed forms, averages of coherent solves, and identities."""
import csv

import numpy as np
import pytest
from numpy.testing import assert_allclose

import periscat
from differences import agree
from stratified import stack_amplitudes, vertical, weights
from support import run, solve

TABLES = "orders", "transmitted_orders"
PLATE = "-layer_materials 1.5 -layer_thicknesses 1000 -layer1_incoherent -substrate 1"
SINE = "-surface_type sine -surface_amplitude 0.12 -period 0.8"
# A grating on each face of a wafer, with a body above the second.
TWO_GRATINGS = (f"{SINE} -layer_materials 1.5,2 -layer_thicknesses 300,0.25 -layer1_incoherent -layer2_type sine "
                "-layer2_amplitude 0.08 -layer2_shift 0.1,0 -substrate 1.2")


def text(number):
    return f"{number.real}+{number.imag}i" if number.imag else str(number.real)


def stack(indices, thicknesses, *incoherent):
    return (f"-index {indices[0]} -layer_materials {','.join(map(text, indices[1:-1]))} -substrate {text(indices[-1])} "
            f"-layer_thicknesses {','.join(map(str, thicknesses))} " +
            " ".join(f"-layer{number}_incoherent" for number in incoherent))


def efficiencies(wave, table):
    return {row["order"]: row["efficiency"] for row in wave.get(table, [])}


def everything(summary):
    return [row["efficiency"] for wave in summary.get("incidences", [summary]) for table in TABLES
            for row in wave.get(table, [])]


def shares(wave):
    return {part["region"]: part["share"] for part in wave["absorbed_by"]}


def face(indices, thicknesses, polarization, alpha):
    """r and t of a wave from the first medium, at the planes where it enters and leaves."""
    amplitudes = stack_amplitudes(indices, thicknesses, polarization, alpha)
    return amplitudes[0, 1], amplitudes[-1, 0] * np.exp(1j * vertical(indices, alpha)[-1] * sum(thicknesses))


def plate(indices, thicknesses, layer, polarization, angle):
    """The first reflection, the second, the first transmission, and the factor of a round trip; as amplitudes."""
    alpha = 2 * np.pi * indices[0] * np.sin(np.radians(angle))
    front, back = (indices[:layer + 1], thicknesses[:layer - 1]), (indices[layer:], thicknesses[layer:])
    r, t = face(*front, polarization, alpha)
    inner, out = face(front[0][::-1], front[1][::-1], polarization, alpha)
    rear, through = face(*back, polarization, alpha)
    beta = vertical(indices, alpha)
    way, flux = np.exp(-beta[layer].imag * thicknesses[layer - 1]), (weights(indices, polarization) * beta).real
    return np.array([r, t * rear * out * way**2, t * through * way * np.sqrt(flux[-1] / flux[0]),
                     inner * rear * way**2])


def summed(one, other):
    """The mean of one wave's amplitude times the other's conjugate, reflected and transmitted."""
    first, second, through, trip = one * np.conj(other)
    return first + second / (1 - trip), through / (1 - trip)


@pytest.mark.parametrize("polarization", ["te", "tm"])
@pytest.mark.parametrize("indices, thicknesses, layer, below", [
    ([1, 1.5, 1], [1000], 1, False), ([1, 1.38, 1.52 + 1e-7j, 2.1, 1.33], [0.2, 2e4, 0.1], 2, False),
    ([1.2, 2, 3.5 + 5e-4j, 1], [0.13, 300], 2, False), ([1.2, 2, 3.5 + 5e-4j, 1.7, 1], [0.13, 300, 0.2], 2, True)])
def test_plate(indices, thicknesses, layer, below, polarization):
    """At 70 degrees the third is reflected totally at its back."""
    angles = [0, 35, 70]
    summary = solve(f"{stack(indices, thicknesses, layer)} -angle 0,35,70 -polarization {polarization}" +
                    " -from_below" * below)
    assert "cautions" not in summary
    if below:
        indices, thicknesses, layer = indices[::-1], thicknesses[::-1], len(indices) - 1 - layer
    for wave, angle in zip(summary["incidences"], angles):
        paths = plate(indices, thicknesses, layer, polarization, angle)
        exact = np.real(summed(paths, paths))
        found = [efficiencies(wave, table).get(0, 0) for table in TABLES[::-1 if below else 1]]
        assert_allclose([*found, wave["absorbed"]], [*exact, 1 - exact.sum()], rtol=0,
                        atol=summary["error_estimate"] + 1e-14)
        assert set(wave["orders"][0]) == {"order", "angle", "efficiency"}


@pytest.mark.parametrize("angle, azimuth", [(60, 0), (50, 35), (0, 20)])
def test_mueller_matrix_of_a_coated_slide(angle, azimuth):
    indices, thicknesses = [1, 2.1, 1.5 + 1e-6j, 1], [0.11, 2000]
    options = f"{stack(indices, thicknesses, 2)} -angle {angle} -azimuth {azimuth} -period 0.3"
    summary = solve(f"{options} -polarization both")
    s, p = (plate(indices, thicknesses, 2, polarization, angle) for polarization in ("te", "tm"))
    mixed = solve(f"{options} -jones 1,2i")
    for i, name in enumerate(("polarimetry", "transmitted_polarimetry")):
        (row,), ss, pp, sp = summary[name], summed(s, s)[i].real, summed(p, p)[i].real, summed(s, p)[i]
        exact = [[(pp + ss) / 2, (pp - ss) / 2, 0, 0], [(pp - ss) / 2, (pp + ss) / 2, 0, 0],
                 [0, 0, sp.real, sp.imag], [0, 0, -sp.imag, sp.real]]
        assert set(row) == {"order", "unpolarized", "psi", "delta", "mueller"}
        assert_allclose(row["mueller"], exact, rtol=0, atol=1e-10)
        assert_allclose(np.exp(1j * np.radians([2 * row["psi"], row["delta"]])),
                        np.exp(1j * np.angle([ss - pp + 2j * abs(sp), sp])), rtol=0, atol=1e-9)
        assert_allclose(efficiencies(mixed, TABLES[i])[0], (ss + 4 * pp) / 5, rtol=0, atol=1e-10)


def test_pile_of_plates():
    """Stokes's law for two plates, whose four faces each reflect R: the share (1 - R)/(1 + 3R) passes."""
    summary = solve(f"{stack([1, 1.5, 1, 1.5, 1], [500, 700, 900], 1, 2, 3)} -angle 0")
    assert_allclose(efficiencies(summary, "transmitted_orders")[0], 0.96 / 1.12, rtol=1e-11)


def test_absorbed_shares_are_the_mean_of_coherent_ones():
    """The layer's loss leaves an error in the other shares, which the estimate must cover."""
    indices, thicknesses = [1, 2 + 0.3j, 1.5 + 1e-5j, 3 + 1j, 1], [0.05, 200, 0.04]
    summary = solve(f"{stack(indices, thicknesses, 2)} -angle 40 -tol 1e-4")
    alpha = 2 * np.pi * np.sin(np.radians(40))
    beta, mean = vertical(indices, alpha), 0
    for phase in np.arange(16) / 16:  # a complex thickness changes the phase of a crossing, and not its loss
        own = [thicknesses[0], thicknesses[1] + np.pi * phase / beta[2], thicknesses[2]]
        field, slope = 1, -1j * beta[-1]
        fluxes = [beta[-1].real]
        for b, d in zip(beta[-2:0:-1], own[::-1]):
            field, slope = field * np.cos(b * d) + slope * np.sin(b * d) / b, \
                slope * np.cos(b * d) - b * field * np.sin(b * d)
            fluxes.append(-(np.conj(field) * slope).imag)
        mean += np.diff(fluxes)[::-1] / (beta[0].real * abs(field + 1j * slope / beta[0])**2 / 4) / 16
    assert_allclose(list(shares(summary).values()), mean, rtol=0, atol=summary["error_estimate"])
    assert summary["error_estimate"] < 1e-4
    assert "the share absorbed" in solve(f"{stack(indices, thicknesses, 2)} -angle 40", status=2)["warning"]


@pytest.mark.parametrize("incidence", ["-angle 20 -polarization tm", "-angle 20 -azimuth 40 -jones 1,1i"])
def test_mean_over_the_thickness(incidence):
    """Order -1 travels only in the cover, so that order 0 alone crosses the layer, and its phase repeats."""
    options = ("-index 2 -surface_type sine -surface_amplitude 0.05 -period 0.42 -layer_materials 2.2+0.2i,1.2 "
               f"-substrate 3.5 {incidence} -tol 1e-7 -orders_only")
    summary = solve(f"{options} -layer_thicknesses 0.1,100 -layer2_incoherent")
    step = 0.5 / np.sqrt(1.2**2 - (2 * np.sin(np.radians(20)))**2) / 8
    coherent = [solve(f"{options} -layer_thicknesses 0.1,{1.3 + i * step}") for i in range(8)]
    assert len(summary["orders"]) == 2
    assert_allclose(everything(summary), np.mean([everything(own) for own in coherent], axis=0), rtol=0, atol=2e-6)
    assert_allclose(summary["absorbed"], np.mean([own["absorbed"] for own in coherent]), rtol=0, atol=2e-6)


def rayleigh_plate(index, thickness, period, amplitude, polarization, angle):
    """Rayleigh's method for a shallow sine on a plate in vacuum, with the complex index. Each order's efficiencies."""
    orders, x1 = np.arange(-11, 12), np.arange(128)[:, None] / 128 * period
    alpha = 2 * np.pi * (np.sin(np.radians(angle)) + orders / period)
    outer, inner = (vertical([own], alpha) for own in (1, index))
    p, x2 = weights([1, index], polarization)[1], amplitude * np.sin(2 * np.pi * x1 / period)
    slope = 2 * np.pi * amplitude / period * np.cos(2 * np.pi * x1 / period)

    def traces(beta, weight):
        wave, test = np.exp(1j * (alpha * x1 + beta * x2)), np.exp(-1j * alpha * x1).T
        return np.vstack([test @ wave, test @ (weight * (beta - slope * alpha) * wave)])

    powers = abs(np.linalg.solve(np.hstack([traces(outer, 1), -traces(-inner, p)]),
                                 np.hstack([-traces(-outer, 1), traces(inner, p)])))**2
    (r, out), (t, turn) = (np.hsplit(rows, 2) for rows in np.vsplit(powers, 2))
    way = np.exp(-2 * inner.imag * thickness)
    rear = (p * inner - outer) / (p * inner + outer)
    trip = abs(rear * way)**2
    down = np.linalg.solve(np.eye(len(orders)) - turn * trip, t[:, orders == 0][:, 0])
    found = r[:, orders == 0][:, 0] + out @ (trip * down), abs(1 + rear)**2 * way * down
    return [dict(zip(orders, own * outer.real / outer[orders == 0].real)) for own in found]


@pytest.mark.parametrize("index, thickness, period, polarization, angle, status", [
    (1.5, 1000, 0.8, "te", 8, 0), (1.5 + 1e-6j, 1000, 1.7, "tm", 20, 0), (3.5 + 3e-4j, 100, 0.9, "tm", 12, 0),
    (1.5 + 1e-6j, 1000, 1, "tm", 30, 2)])
def test_grating_against_rayleighs_method(index, thickness, period, polarization, angle, status):
    """Some orders are trapped by the back, and leave only by the grating. In the last, one grazes in the layer."""
    summary = solve(f"{stack([1, index, 1], [thickness], 1)} -surface_type sine -surface_amplitude {0.03 * period} "
                    f"-period {period} -polarization {polarization} -angle {angle} -tol 1e-9", status=status)
    for table, exact in zip(TABLES, rayleigh_plate(index, thickness, period, 0.03 * period, polarization, angle)):
        found = efficiencies(summary, table)
        assert_allclose(list(found.values()), [exact[order] for order in found], rtol=0,
                        atol=summary["error_estimate"] + 1e-12)


def test_orders_that_nothing_feeds():
    """Orders -1 and 1 travel in the second plate, but not in the gap before it or the substrate behind."""
    options = "-layer_materials 1.5,1,1.5 -layer_thicknesses 100,100,100 -substrate 1 -angle 3 -polarization both"
    summary = solve(f"{SINE} {options} -layer1_incoherent -layer2_incoherent -layer3_incoherent -tol 1e-7")
    assert_allclose([wave["efficiency_sum"] for wave in summary["incidences"]], 1, rtol=0, atol=1e-7)


def test_energy_reciprocity_and_thickness():
    """The wave that comes back along transmitted order -1 has the same unpolarized efficiency in its order -1."""
    options = f"{TWO_GRATINGS} -polarization both -tol 1e-7"
    summary = solve(f"{options} -angle 35 -azimuth 25")
    assert_allclose([wave["efficiency_sum"] for wave in summary["incidences"]], 1, rtol=0, atol=1e-7)
    along = -(np.sin(np.radians(35)) * np.exp(1j * np.radians(25)) - 1 / 0.8)
    reverse = solve(f"{options.replace('300,', '7e4,')} -from_below -angle {np.degrees(np.arcsin(abs(along) / 1.2))} "
                    f"-azimuth {np.degrees(np.angle(along))}", ranks=2)
    forth, back = (np.array(next(row["mueller"] for row in own[name] if row["order"] == -1))
                   for own, name in ((summary, "transmitted_polarimetry"), (reverse, "polarimetry")))
    mirror = np.diag([1, 1, -1, 1])
    assert_allclose(back, mirror @ forth.T @ mirror, rtol=0, atol=1e-7)
    assert np.sum(forth**2) < 3.99 * forth[0, 0]**2  # it depolarizes


def test_normal_incidence_at_an_azimuth():
    """The s wave is then a mixture of TE and TM, and the same as a little way off the normal."""
    options = f"{SINE} {PLATE} -tol 1e-7 -polarization both"
    plain, turned, near = (solve(f"{options} -angle {angle} -azimuth {azimuth}")
                           for angle, azimuth in ((0, 0), (0, 30), (1e-3, 30)))
    te, tm = (np.array(everything(wave)) for wave in plain["incidences"])
    assert_allclose(everything(turned["incidences"][0]), 0.75 * te + 0.25 * tm, rtol=0, atol=1e-7)
    for name in "polarimetry", "transmitted_polarimetry":
        assert_allclose(turned[name][0]["mueller"], near[name][0]["mueller"], rtol=0, atol=1e-4)


@pytest.mark.parametrize("material, polarization", [("3.9+0.02i", "te"), ("0.3+3i", "tm")])
def test_opaque_wafer_is_a_substrate(material, polarization):
    options = f"-angle 25 -polarization {polarization} -tol 1e-8 -orders_only"
    wafer = f"-layer_materials {material} -layer_thicknesses 500 -layer1_incoherent -substrate 1"
    for summary, thick in ((solve(f"{options} {SINE} {wafer}"), solve(f"{options} {SINE} -substrate {material}")),
                           (solve(f"{options} {wafer} -from_below"), solve(f"{options} -substrate {material}"))):
        assert_allclose([summary["efficiency_sum"], shares(summary)["layer1"]],
                        [thick["efficiency_sum"], thick["absorbed"]], rtol=0, atol=1e-8)


def test_bodies_behind_the_layer_and_a_conductor():
    """A structure upside down gives the same from below."""
    rods = "-period 0.8 -body1_type circle -body1_radius 0.15 -body1_material 2 -body1_periodic -angle 12 -tol 1e-7"
    front = solve(f"{rods} {PLATE} -body1_center 0,0.3")
    back = solve(f"{rods} {PLATE} -body1_center 0,-1000.3 -from_below")
    for table, other in zip(TABLES, TABLES[::-1]):
        assert efficiencies(front, table) == pytest.approx(efficiencies(back, other), abs=1e-7)
    mirror = solve("-layer_materials 1.5+1e-5i -layer_thicknesses 1000 -layer1_incoherent -angle 0")
    trip, R = np.exp(-8e-2 * np.pi), abs((0.5 + 1e-5j) / (2.5 + 1e-5j))**2
    assert_allclose(mirror["efficiency_sum"], R + abs(1 - ((0.5 + 1e-5j) / (2.5 + 1e-5j))**2)**2 * trip /
                    (1 - R * trip), rtol=1e-10)


SLIDE = "-layer_materials 2.1+0.1i,1.5+2e-4i -layer_thicknesses 0.11,200 -layer2_incoherent -substrate 1.1 -period 0.3"


@pytest.mark.parametrize("options, names, tables, rates", [
    (f"{SLIDE} -index 1.05 -wavelength 1 -angle 55 -polarization both",
     "layer_thicknesses,layer_materials,substrate:0,index,wavelength,angle", ["polarimetry", "psi", "delta", *TABLES],
     {("layer_materials", 3): 1e-3, ("layer_thicknesses", 1): 100}),
    (f"{SLIDE} -wavelength 1 -angle 40 -polarization tm -from_below", "layer_materials,wavelength,angle", TABLES,
     {("layer_materials", 3): 1e-3}),
    (f"{TWO_GRATINGS} -wavelength 1 -angle 35 -azimuth 25 -polarization both",
     "surface_amplitude,layer2_amplitude,layer_materials:0,period,wavelength,angle,azimuth", ["psi", *TABLES], {}),
    (f"-period 0.8 -body1_type circle -body1_radius 0.15 -body1_material 2 -body1_periodic -body1_center 0,-1000.3 "
     f"{PLATE} -angle 12", "body1_radius,body1_center,layer_thicknesses,body1_material:0", TABLES, {})])
def test_derivatives(options, names, tables, rates):
    agree(options, names, tables, rates=rates, tol=1e-4 if "0.1i" in options else 1e-6, step=3e-4)


def test_derivative_in_a_loss_that_is_still_zero():
    summary = solve(f"{PLATE} -angle 0 -derivatives layer1_material:1")
    R, rate = 0.04, -4 * np.pi * 1000
    assert_allclose(efficiencies(summary["derivatives"][0], "transmitted_orders")[0],
                    (1 - R)**2 * (1 + R**2) / (1 - R**2)**2 * rate, rtol=1e-9)


def test_adaptive_sweep():
    options = ("-layer_materials 2.1,1.5 -layer_thicknesses 0.11,200 -layer2_incoherent -substrate 1 -angle 60 "
               "-polarization both -tol 1e-6 -sweep wavelength -sweep_values 0.8:1.2:41 -sweep_adaptive -csv sweep.csv")
    assert run(options).returncode == 0
    with open("sweep.csv") as stream:
        rows = list(csv.DictReader(line for line in stream if not line.startswith("#")))
    assert sum(row["solved"] == "1" for row in rows) < 25
    for row in rows:
        scale = float(row["wavelength"])
        s, p = (plate([1, 2.1, 1.5, 1], [0.11 / scale, 200], 2, polarization, 60) for polarization in ("te", "tm"))
        names = "incidences_0_orders_0_efficiency", "incidences_1_efficiency_sum", "polarimetry_0_mueller_34"
        assert_allclose([float(row[name]) for name in names], [summed(s, s)[0].real, 1, summed(s, p)[0].imag],
                        rtol=0, atol=1e-6)
        assert_allclose(float(row["polarimetry_0_delta"]), np.degrees(np.angle(summed(s, p)[0])) % 360, atol=1e-3)


def test_python():
    def slide(thickness):
        return dict(layers=[periscat.Layer(2.1, thickness), periscat.Layer(1.5, 1000, incoherent=True)], substrate=1,
                    polarization="both", tol=1e-7)

    result = periscat.solve(**slide(0.11), angle=60, derivatives="layer1_thickness")
    s, p = (plate([1, 2.1, 1.5, 1], [0.11, 1000], 2, polarization, 60) for polarization in ("te", "tm"))
    assert_allclose(result.incidences[0].orders[0].efficiency, summed(s, s)[0].real, atol=1e-7)
    assert result.jacobian.polarimetry[0].mueller.shape == (4, 4, 1)
    with pytest.raises(AttributeError, match="incoherent"):
        result.polarimetry.jones
    sweep = periscat.sweep("angle", [50, 60], **slide(0.11))
    assert_allclose(sweep.polarimetry[0].psi[1], result.polarimetry[0].psi)
    assert len(result.plot("result.png").axes) > 1


def test_fit_of_a_film_on_a_slide():
    def film(x):
        return dict(layers=[periscat.Layer(x[1], x[0]), periscat.Layer(1.5, 1000, incoherent=True)])

    s, p = (plate([1, 2.1, 1.5, 1], [0.08, 1000], 2, polarization, 60) for polarization in ("te", "tm"))
    N, mixed = (summed(s, s)[0] - summed(p, p)[0]).real, summed(s, p)[0]
    data = {"polarimetry[0].psi": (np.degrees(np.arctan2(2 * abs(mixed), N)) / 2, 1e-3),
            "polarimetry[0].delta": (np.degrees(np.angle(mixed)) % 360, 1e-3)}
    found = periscat.fit(film, [0.075, 2.05], data, substrate=1, angle=60, polarization="both", tol=1e-7)
    assert_allclose(found.values, [0.08, 2.1], rtol=1e-4)


def test_preview_shows_each_face():
    assert run(f"{TWO_GRATINGS} -preview faces.svg").returncode == 0
    with open("faces.svg") as picture:
        assert "The back of layer1" in picture.read()


def test_thin_layer_gets_a_caution():
    assert "wavelengths thick" in solve(f"{PLATE.replace('1000', '3')} -angle 0")["cautions"]


@pytest.mark.parametrize("options, words", [
    ("-source 0,1", "-source"), ("-angle 0 -beam_waist 3", "-beam_waist"), ("-modes", "-modes"),
    ("-resonances 1,2", "-resonances"), ("-angle 0 -junction_at 0", "-junction_at"), ("-angle 0 -power", "-power"),
    ("-angle 0 -grid_points 3,3", "-grid"), ("-angle 0 -layer_repeat 2", "-layer_repeat"), ("", "plane wave"),
    ("-angle 0 -defect_type sine -defect_amplitude 0.1", "no defect"),
    ("-angle 0 -layer1_type sine -layer1_amplitude 0.1", "flat bottom"),
    ("-angle 0 -body1_type circle -body1_radius 0.2 -body1_material 2 -body1_periodic -body1_center 0,-500", "body1"),
    ("-angle 0 -layer1_thickness 0", "middle"), ("-angle 0 -layer1_material conductor", "conductor"),
    ("-angle 0 -layer1_material 2+1i -layer1_thickness 0.2", "loss"),
    ("-angle 0 -output out.h5 -output_operators", "operators")])
def test_refusals(options, words):
    result = run(f"{PLATE} {options}")
    assert result.returncode == 1 and len(result.stderr.splitlines()) == 1
    assert "incoherent" in result.stderr and words in result.stderr


def test_sheets_on_both_faces_of_a_plate_over_a_magnetic_substrate():
    summary = solve("-unit um -frequency 3e14 -layer_materials 1.5 -layer_thicknesses 500 -layer1_incoherent -angle 0 "
                    "-surface_sheet 0.3 -layer1_sheet 0.5+0.2i -substrate eps:8:mu:2 -derivatives layer1_sheet:0")

    def reflected(sigma):
        front, inner, back = ((one - other - own) / (one + other + own)
                              for one, other, own in ((1, 1.5, 0.3), (1.5, 1, 0.3), (1.5, 2, sigma)))
        return abs(front)**2 + abs((1 + front) * (1 + inner) * back)**2 / (1 - abs(inner * back)**2)

    slope = (reflected(0.50001 + 0.2j) - reflected(0.49999 + 0.2j)) / 2e-5
    assert sum(row["efficiency"] for row in summary["orders"]) == pytest.approx(reflected(0.5 + 0.2j), abs=1e-10)
    assert sum(row["efficiency"] for row in summary["derivatives"][0]["orders"]) == pytest.approx(slope, abs=1e-8)
