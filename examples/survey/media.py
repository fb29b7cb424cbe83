"""Seeded random problems with magnetic media, fluids, models, impedance walls and sheets, or made as in made.py."""
import random

import made
import structures
from problems import Problem, log_uniform


def complex_text(value: complex) -> str:
    return f"{value.real:.4g}{value.imag:+.4g}i"


def passive(draw: random.Random, least: float, most: float) -> str:
    """An impedance or a conductivity."""
    direction = draw.choice([1, 1j, -1j, 0.1 + 1j, 0.1 - 1j, 1 + 1j, 1 - 1j])
    return complex_text(log_uniform(draw, least, most) * direction + 0)


def replace_materials(draw: random.Random, problem: Problem, sound: bool) -> None:
    """A transparent material stays so, since a wave may come from it."""
    def replaced(text: str) -> str:
        if text == "conductor" or (sound and complex(text.replace("i", "j")).imag > 2):
            return draw.choice([f"impedance:{passive(draw, 0.1, 10)}", *["rigid", "rigid", "soft"] * sound,
                                "conductor"])
        index = complex(text.replace("i", "j"))
        if sound:
            return f"fluid:{complex_text(343 / index)}:{1.2 * log_uniform(draw, 0.2, 20) if index != 1 else 1.2:.4g}"
        permeability = draw.choice([1, draw.uniform(0.5, 3)])
        return text if index.imag > 2 else f"eps:{complex_text(index**2 / permeability)}:mu:{permeability:.4g}"

    for name in ("substrate", "layer_materials", "body1_material"):
        if name in problem.plain:
            problem.plain[name] = ",".join(map(replaced, str(problem.plain[name]).split(",")))
    if sound:
        problem.plain.update(cover="fluid:343:1.2", polarization="te")


def add_sheet(draw: random.Random, problem: Problem, sound: bool) -> None:
    stem = draw.choice(["surface", "surface", *(name for name in ("layer1", "body1", "defect")
                                                if f"{name}_type" in {**problem.plain, **problem.lengths})])
    ideal = sound or draw.random() < 0.4
    problem.plain[f"{stem}_sheet"] = draw.choice(["rigid", "soft"]) if sound else (
        "conductor" if ideal else passive(draw, 0.3, 10))
    if draw.random() < 0.6:
        period = float(str(problem.lengths["period"]))
        start = period * draw.uniform(-0.5, 0.5)
        problem.lengths[f"{stem}_sheet_span"] = [start, start + period * draw.uniform(0.15, 0.85)]
    problem.traits.append(f"{'ideal ' * ideal}sheet on the {stem}")


def use_models(draw: random.Random, problem: Problem) -> None:
    """The wavelength is a micrometre."""
    problem.unit = 1
    problem.plain.update(unit="um", cover=draw.choice(["water", "lorentz:1.2:0.5:6:0"]))
    problem.plain["substrate"] = draw.choice([f"drude:{draw.uniform(1, 6):.3g}:{draw.uniform(4, 10):.3g}:0.07",
                                              f"lorentz:2:{draw.uniform(0.1, 2):.3g}:{draw.uniform(1, 3):.3g}:0.3"])
    for name in "from_below", "far_field":
        problem.plain.pop(name, None)


def ask_for_orders(draw: random.Random, problem: Problem) -> None:
    """Those alone are quick, even to many digits."""
    for name in ("far_field", "power", "gradient", "grid", "grid_points"):
        problem.plain.pop(name, None)
        problem.lengths.pop(name, None)
    problem.probes = []
    problem.plain.update(orders_only="true", tol=10.0**-draw.randint(3, 10))
    problem.traits.append("orders only")


def plain_problem(draw: random.Random, longest: float) -> Problem:
    """One with few parts and no distant points, since the new parts bring corners of their own."""
    while True:
        problem = structures.make_problem(draw.randrange(10**9), min(longest, 1.5))
        parts = sum(trait.endswith(("layer", "body", "defect")) for trait in problem.traits)
        if parts <= 2 and not {"1000 periods away", "flux_through"} & set(problem.traits):
            problem.plain["tol"] = max(float(str(problem.plain["tol"])), 10.0**(2 * parts - 8))
            return problem


def make_problem(seed: int, longest: float) -> Problem:
    draw = random.Random(f"media {seed}")
    problem = plain_problem(draw, longest)
    kind = draw.choices(["magnetic", "sound", "sheet", "lossy cover", "models", *made.KINDS],
                        [4, 5, 5, 2, 2, *(weight for weight, _ in made.KINDS.values())])[0]
    problem.traits.append(kind)
    if kind in ("magnetic", "sound"):
        replace_materials(draw, problem, kind == "sound")
    if kind == "sheet" or (kind == "sound" and draw.random() < 0.3):
        add_sheet(draw, problem, kind == "sound")
    if kind == "models":
        use_models(draw, problem)
    if kind in made.KINDS:
        made.KINDS[kind][1](draw, problem)
    if kind == "lossy cover":
        problem.plain["cover"] = f"1+{log_uniform(draw, 1e-4, 0.3):.3g}i"
        problem.plain.pop("far_field", None)
        if {"angle", "theta"} & set(problem.plain) and "from_below" not in problem.plain:
            made.remove(problem, "angle", "theta")
            problem.lengths["source"] = [draw.uniform(-1, 1), draw.uniform(1, 1.5)]
    elif "angle" in problem.plain and draw.random() < 0.15:
        problem.plain["azimuth"] = draw.uniform(5, 70)
        problem.traits.append("conical")
    names = [*problem.plain, *problem.lengths]
    if "angle" in names and not any(name.startswith(("defect", "body")) for name in names):
        if draw.random() < 0.6:
            ask_for_orders(draw, problem)
    return problem
