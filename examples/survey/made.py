"""Changes that turn a plain random problem into a structure as it is made."""
import math
import random

import structures
from problems import Problem, log_uniform


def remove(problem: Problem, *stems: str) -> None:
    for table in problem.plain, problem.lengths:
        for name in [name for name in table if name.startswith(stems)]:
            del table[name]


def add_coating(draw: random.Random, problem: Problem) -> None:
    count = draw.choice([1, 1, 2])
    problem.plain["coating_materials"] = ",".join(structures.material(draw, draw.choice(["glass", "glass", "lossy"]))
                                                  for _ in range(count))
    problem.lengths["coating_thicknesses"] = [log_uniform(draw, 0.01, 0.12) for _ in range(count)]
    problem.plain["coating_growth"] = draw.choice(["normal", "normal", "vertical"])
    problem.traits.append(f"{problem.plain['coating_growth']} coating")


def rest_rod(draw: random.Random, problem: Problem) -> None:
    """It touches a surface that is level there."""
    remove(problem, "surface_", "defect_", "body1_")
    radius = draw.uniform(0.05, 0.4)
    problem.plain.update(body1_type="circle", body1_material=structures.choose_material(draw, problem, "body",
                                                                                        [4, 2, 1, 2, 0]))
    problem.lengths.update(body1_radius=radius, body1_center=[draw.uniform(-0.5, 0.5), radius])


def draw_fins(draw: random.Random, problem: Problem) -> None:
    """Wells of random depths, with a fin on each step, in place of the whole structure."""
    remove(problem, "surface_", "defect_", "body1_", "layer", "from_")
    period, count = float(str(problem.lengths["period"])), draw.randint(1, 3)
    floors = [-draw.uniform(0.05, 0.5) for _ in range(count)]
    vertices = [0.0, floors[0]]
    for i in range(count):
        x1 = period * (i + 0.5) / count
        vertices += [x1, floors[i], x1 + draw.choice([0, 0.1 * period]) * (count == 1), 0, x1, floors[(i + 1) % count]]
    problem.plain.update(surface_type="polyline", substrate="conductor")
    problem.plain.pop("far_field", None)
    problem.lengths["surface_vertices"] = [*vertices, period, floors[0]]
    if "source" in problem.lengths:
        problem.lengths["source"] = [period * draw.uniform(-1, 1), draw.uniform(0.05, 1)]


def round_grooves(draw: random.Random, problem: Problem) -> None:
    remove(problem, "surface_", "defect_")
    width, depth = float(str(problem.lengths["period"])) * draw.uniform(0.2, 0.8), draw.uniform(0.05, 0.5)
    room = min(width, depth, float(str(problem.lengths["period"])) - width) / 2
    problem.plain["surface_type"] = "binary"
    problem.lengths.update(surface_width=width, surface_depth=depth, surface_rounding=room * log_uniform(draw, 0.01, 1))


def repeat_layers(draw: random.Random, problem: Problem) -> None:
    remove(problem, "layer")
    problem.plain.update(layer_materials=",".join(structures.material(draw, "glass") for _ in range(2)),
                         layer_repeat=str(draw.randint(2, 4)))
    problem.lengths["layer_thicknesses"] = [draw.uniform(0.05, 0.25) for _ in range(2)]


def repeat_bodies(draw: random.Random, problem: Problem) -> None:
    """A table of two rods, which may overlap."""
    remove(problem, "body1_")
    rows = [[draw.uniform(-0.4, 0.4), draw.uniform(-0.4, 0.4), draw.uniform(0.05, 0.2)] for _ in range(2)]
    problem.files["body1_table"] = "".join(" ".join(repr(x * problem.unit) for x in row) + "\n" for row in rows)
    problem.plain.update(body1_type="circle", body1_material=structures.material(draw, "glass"), body1_repeat="2")
    problem.lengths["body1_step"] = [draw.uniform(0.5, 1.5), draw.uniform(-0.3, 0.3)]


def draw_body(draw: random.Random, problem: Problem) -> None:
    """An SVG path of a line, an arc and a cubic."""
    remove(problem, "body1_")
    width, height, radius = draw.uniform(0.1, 0.4), draw.uniform(0.1, 0.4), draw.uniform(0.5, 2)
    path = (f"M{-width} 0H{width}A{radius * height} {radius * height} 0 0 0 {width} {-height}"
            f"C{width / 2} {-draw.uniform(1, 2) * height} {-width} {-height} {-width} 0")
    problem.files["body1_file"] = f'<svg><path d="{path}"/></svg>'
    problem.plain.update(body1_type="file", body1_material=structures.material(draw, draw.choice(["glass", "lossy"])))
    problem.lengths.update(body1_scale=[1, 1], body1_center=[draw.uniform(-0.5, 0.5), draw.uniform(-0.5, 0.5)])


def put_on_wafer(draw: random.Random, problem: Problem) -> None:
    """Only the orders can be asked for. A period that is long enough may be in the Littrow mount."""
    remove(problem, "layer", "defect_", "body1_", "source", "theta", "angle", "from_", "far_field", "power", "gradient")
    problem.probes = []
    problem.plain.update(layer_materials=structures.material(draw, "glass"), layer1_incoherent="true")
    problem.lengths["layer_thicknesses"] = log_uniform(draw, 100, 1e4)
    if float(str(problem.lengths["period"])) > 0.55 and draw.random() < 0.5:
        problem.plain["littrow"] = "-1"
    else:
        problem.plain["angle"] = math.degrees(math.asin(draw.uniform(-0.98, 0.98)))


# Each has its weight in the draw.
KINDS = {"coating": (4, add_coating), "contact": (2, rest_rod), "fins": (2, draw_fins), "rounded": (2, round_grooves),
         "repeated layers": (1, repeat_layers), "repeated bodies": (1, repeat_bodies), "drawing": (1, draw_body),
         "wafer": (2, put_on_wafer)}
