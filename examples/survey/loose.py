"""Seeded random gratings, of which only the orders are wanted, to a few digits."""
import math
import random
from typing import Any

from problems import Problem, Shape, dovetail, groove, log_uniform, polygon, waves, wedge
from structures import add_body, add_layers, choose_material, level, material

TIGHT_TOLERANCE = 1e-9  # of the solve that stands for the truth
FAINTEST_ORDER = 1e-3  # the least scale of the orders' error


def line(draw: random.Random, period: float, size: float) -> Shape:
    """A trapezoid, as scatterometry has."""
    base, height = period * draw.uniform(0.1, 0.4), size * draw.uniform(0.05, 1)
    crest = base * draw.choice([1, draw.uniform(0.5, 1)])
    vertices = [-period / 2, 0, -base, 0, -crest, height, crest, height, base, 0, period / 2, 0]
    return Shape({"surface_type": "polyline", "surface_vertices": vertices}, height, (0, 0), [])


def slab_index(core: float, thickness: float, tm: bool) -> float:
    """The effective index of the first mode of a slab in air, by bisection."""
    low, high = 1.0, core
    while high - low > 1e-9:
        index = (low + high) / 2
        inside, outside = math.sqrt(core**2 - index**2), math.sqrt(index**2 - 1) * (core**2 if tm else 1)
        low, high = (index, high) if math.pi * thickness * inside > math.atan2(outside, inside) else (low, index)
    return low


def add_resonance(draw: random.Random, problem: Problem, tm: bool) -> None:
    """A shallow grating, at about the angle where its first order is a slab's mode or a metal's plasmon."""
    depth, angle = log_uniform(draw, 0.003, 0.08), draw.uniform(0, 40)
    if tm and draw.random() < 0.4:
        problem.plain["substrate"] = metal = material(draw, "metal")
        permittivity = complex(metal.replace("i", "j"))**2
        index = max(1, ((permittivity / (permittivity + 1))**0.5).real)
    else:
        core, thickness = draw.uniform(1.4, 3.5), draw.uniform(0.1, 0.3)
        problem.plain.update(substrate="1", layer_materials=repr(core))
        problem.lengths["layer_thicknesses"] = thickness
        index = slab_index(core, thickness, tm)
    period = (1 + depth**2 * draw.uniform(-3, 3)) / (index + math.sin(math.radians(angle)))
    problem.traits += [f"period {period:.3g}", "resonance"]
    problem.lengths.update(period=period, wavelength=1.0)
    problem.lengths.update(draw.choice([
        {"surface_type": "sine", "surface_amplitude": depth / 2},
        {"surface_type": "polyline", "surface_vertices": [0, depth / 2, period / 2, depth / 2, period / 2, -depth / 2,
                                                          period, -depth / 2, period, depth / 2]}]))
    problem.plain["angle"] = angle


def add_wave(draw: random.Random, problem: Problem, period: float) -> None:
    weights = [5, 1, 1, 2 * (period > 0.55), 3]
    kind = draw.choices(["plane wave", "normal", "grazing", "near Wood", "conical"], weights)[0]
    problem.traits.append(kind)
    if kind == "near Wood":
        cosine = 1 - draw.randint(1, int(1.9 * period)) / period + draw.choice([-1, 1]) * log_uniform(draw, 1e-8, 1e-2)
        problem.plain["theta"] = math.acos(max(-0.999, cosine))
    else:
        problem.plain["angle"] = {"normal": 0.0, "grazing": draw.uniform(85, 89.5)}.get(kind, draw.uniform(-80, 80))
    if kind == "conical":
        problem.plain["azimuth"] = draw.uniform(5, 90)


def add_grating(draw: random.Random, problem: Problem, longest: float) -> None:
    period = draw.choice([log_uniform(draw, 0.1, min(longest, 6)), draw.uniform(0.4, 1.6)])
    maker = draw.choice([level, line, line, groove, groove, wedge, dovetail, polygon, waves, waves])
    shape = maker(draw, period, min(period, 0.7))
    problem.traits += [f"period {period:.3g}", maker.__name__]
    problem.lengths.update(shape.options, period=period, wavelength=1.0)
    problem.plain["substrate"] = choose_material(draw, problem, "substrate", [5, 3, 4, 2, 1 if maker is level else 0])
    if draw.random() < 0.5:
        add_layers(draw, problem, min(period, 0.7))
    if maker is level or draw.random() < 0.1:
        add_body(draw, problem, period, shape.top, always_periodic=True)
    add_wave(draw, problem, period)
    if "glass substrate" in problem.traits and "angle" in problem.plain and draw.random() < 0.2:
        problem.plain["from_below"] = "true"


def make_problem(seed: int, longest: float) -> Problem:
    draw, problem = random.Random(seed), Problem()
    polarization = draw.choice(["te", "tm"])
    if seed % 6 == 5:
        add_resonance(draw, problem, polarization == "tm")
    else:
        add_grating(draw, problem, longest)
    problem.plain.update(orders_only="true", tol=float(f"1e-{draw.randint(2, 6)}"), polarization=polarization)
    problem.traits.append(polarization)
    problem.unit = draw.choice([1, 1, 1e-9, 1e3])
    return problem


def amplitudes(table: list[dict[str, Any]]) -> list[complex]:
    return [complex(row[name], row[name.removesuffix("re") + "im"])
            for row in table for name in ("re", "s_re", "p_re") if name in row]


def error(result: dict[str, Any], tight: dict[str, Any]) -> float:
    """Of the amplitudes on each side, over the largest there; and of the absorbed share."""
    errors: list[float] = [abs(result.get("absorbed", 0) - tight.get("absorbed", 0))]
    for table in "orders", "transmitted_orders":
        ours, theirs = (amplitudes(each.get(table, [])) for each in (result, tight))
        scale = max([FAINTEST_ORDER, *(abs(each) for each in theirs)])
        errors += [abs(a - b) / scale for a, b in zip(ours, theirs, strict=True)]
    return max(errors)
