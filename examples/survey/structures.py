"""Seeded random problems with substrates, layers and bodies."""
import random

from problems import (Problem, Shape, add_defect, add_incidence, add_probes, dovetail, groove, log_uniform, polygon,
                      waves, wedge)

GAP = 8e-4  # under a body; a source near the surface is 1e-3 from it, and must not lie on the body's edge


def material(draw: random.Random, kind: str) -> str:
    if kind == "glass":
        return repr(round(draw.choice([draw.uniform(1.2, 2.2), 1.5, 2, draw.uniform(0.6, 3.5)]), 3))
    if kind == "lossy":
        return f"{draw.uniform(1.2, 3):.3f}+{log_uniform(draw, 1e-3, 1):.3g}i"
    return f"{log_uniform(draw, 0.05, 1.5):.3f}+{log_uniform(draw, 2.5, 15):.3f}i" if kind == "metal" else kind


def choose_material(draw: random.Random, problem: Problem, part: str, weights: list[int]) -> str:
    kind = draw.choices(["glass", "lossy", "metal", "conductor", "1"], weights)[0]
    problem.traits.append(f"{'air' if kind == '1' else kind} {part}")
    return material(draw, kind)


def level(_draw: random.Random, period: float, _size: float) -> Shape:
    return Shape({}, 0, (0, 0.2), [((0.3 * period, 0), 1j)])


def add_layers(draw: random.Random, problem: Problem, size: float) -> float:
    """Returns their depth."""
    count = draw.choice([0, 0, 1, 1, 1, 2, 3])
    thicknesses = [draw.choice([log_uniform(draw, 0.02, 0.5), 0.25]) for _ in range(count)]
    if count:
        problem.lengths["layer_thicknesses"] = thicknesses
        problem.plain["layer_materials"] = ",".join(choose_material(draw, problem, "layer", [6, 2, 2, 1, 1])
                                                    for _ in range(count))
    for number in range(1, count + 1):
        kind = problem.plain[f"layer{number}_type"] = draw.choice(["flat", "flat", "flat", "conformal", "sine"])
        if kind == "sine":
            problem.lengths[f"layer{number}_amplitude"] = size * draw.uniform(0.02, 0.15)
    return sum(thicknesses)


def add_body(draw: random.Random, problem: Problem, period: float, top: float, always_periodic: bool = False) -> float:
    """Returns the highest x2 that it can reach."""
    place = draw.choice(["floating", "crossing", "buried", "resting", "over a gap"])
    kind = "rectangle" if place == "resting" else draw.choice(["circle", "circle", "ellipse", "rectangle", "polygon"])
    periodic = draw.random() < 0.3 or always_periodic
    half = (period * draw.uniform(0.1, 0.35) if periodic else draw.uniform(0.05, 0.5))
    height = half if kind == "circle" else half * draw.uniform(0.4, 1.5)
    x2 = {"floating": top + height + draw.uniform(0.05, 0.5), "crossing": height * draw.uniform(-0.7, 0.7),
          "buried": -height - draw.uniform(0.05, 0.5), "resting": height, "over a gap": top + height + GAP}[place]
    problem.traits.append(f"{place} {'periodic ' * periodic}{kind}")
    problem.plain.update(body1_type=kind, body1_material=choose_material(draw, problem, "body", [4, 2, 2, 2, 1]))
    problem.lengths["body1_center"] = [period * draw.uniform(-0.5, 0.5), x2]
    if kind == "circle":
        problem.lengths["body1_radius"] = half
    elif kind == "polygon":
        problem.lengths["body1_vertices"] = [-half, -height, half, -height, half * draw.uniform(-1, 1), height]
    else:
        problem.lengths["body1_size"] = [2 * half, 2 * height]
    if periodic:
        problem.plain["body1_periodic"] = "true"
    if periodic and not always_periodic and draw.random() < 0.6:
        problem.plain["body1_missing"] = "1"
    return max(top, x2 + height)


def add_requests(draw: random.Random, problem: Problem, period: float, depth: float, transparent: bool) -> None:
    problem.probes += [(period * draw.uniform(-2, 4), -draw.uniform(0, depth + 1)) for _ in range(5)]
    extra = draw.choices(["", "far_field", "power", "gradient", "flux_through"], [8, 3, 3, 2, 2])[0]
    if extra == "far_field":
        problem.plain[extra] = [draw.uniform(0.05, 3.1) * (-1)**(i * transparent) for i in range(3)]
    elif extra == "flux_through":
        problem.lengths[extra] = [draw.uniform(-1, 1) for _ in range(4)]
    elif extra:
        problem.plain[extra] = "true"
    if extra == "gradient":  # which is all but infinite at the probes beside the corners
        problem.probes = problem.probes[:7] + problem.probes[-5:]
    problem.traits += [extra] * bool(extra)


def make_problem(seed: int, longest: float) -> Problem:
    draw, problem = random.Random(seed), Problem()
    period = draw.choice([log_uniform(draw, 0.15, min(longest, 2)), log_uniform(draw, 0.15, 1), 0.5, 1])
    maker = draw.choice([level, level, level, groove, groove, wedge, dovetail, polygon, waves, waves])
    shape = maker(draw, period, min(period, 0.7))
    problem.traits += [f"period {period:.3g}", maker.__name__]
    problem.lengths.update(shape.options, period=period, wavelength=1.0)
    top = add_defect(draw, problem, period, min(period, 0.7), shape) if draw.random() < 0.6 else shape.top
    problem.plain["substrate"] = choose_material(draw, problem, "substrate", [5, 2, 3, 2, 1])
    transparent = bool({"glass substrate", "air substrate"} & set(problem.traits))
    depth = add_layers(draw, problem, min(period, 0.7))
    if draw.random() < 0.45:
        top = add_body(draw, problem, period, top)
    add_incidence(draw, problem, period, shape, top)
    if "angle" in problem.plain and transparent and draw.random() < 0.4:
        problem.plain["from_below"] = "true"
    if "source" in problem.traits and draw.random() < 0.5:
        problem.lengths["source"] = [period * draw.uniform(-1, 1), -draw.uniform(0, depth + 0.3)]
    add_probes(draw, problem, period, shape, top)
    add_requests(draw, problem, period, depth, transparent)
    parts = sum(trait.endswith(("layer", "body", "defect")) for trait in problem.traits)
    digits = draw.randint(3, 11 - parts * (maker is not level))  # the finest check of many corners would take minutes
    problem.plain.update(tol=float(f"1e-{digits}"), polarization=draw.choice(["te", "tm"]))
    problem.traits.append(str(problem.plain["polarization"]))
    problem.unit = draw.choice([1, 1, 1e-9, 1e3])
    return problem
