"""The program's forecasts of its time and memory, beside what it then takes."""
import re
from typing import Iterator

from large import LONG, scan, shallow, stack
from long_cells import COATED, deep_sine, sawtooth
from long_rows import GLASS, HIGH, grooves, lens, rods
from paper_examples import Curves
from timing import Points, Solver, print_table


def forecast(solver: Solver, _: Curves) -> None:
    cases: list[tuple[str, str, Points]] = [
        ("1,000 facets", f"{scan(solver, 1000)} -orders_only", ()),
        ("A period of 100 wavelengths", LONG, ()),
        ("A source over a period of 200 wavelengths", f"{shallow(200)} -source 0,5", ()),
        ("A sawtooth of 1,000 wavelengths", f"{sawtooth(1000)} -orders_only", ()),
        ("A sine 300 periods deep", f"{deep_sine(300)} -orders_only", ()),
        ("A blaze under 20 layers", f"{COATED} -orders_only", ()),
        ("A source over 20 layers", f"{stack(20)} -source 0,1", ()),
        ("A high source and a high point", f"{GLASS} -source 30,100", HIGH),
        ("40 chirped grooves", grooves(solver, 40), ()),
        ("A lens of 300 pillars", lens(solver, 300), ()),
        ("The modes between five rows of rods a side", rods(5), ())]
    idle = solver.time("-angle 0 -orders_only -tol 1e-3")

    def rows() -> Iterator[list[object]]:
        for title, options, points in cases:
            run = solver.time(f"{options} -info", points)
            told = re.findall(r"forecast: (\S+) s so far, and (\S+) GB", run.output)
            seconds, megabytes = run.seconds - idle.seconds, run.megabytes - idle.megabytes
            yield [title, f"{seconds:.1f}", f"{float(told[-1][0]) / seconds:.2f}", f"{megabytes:.0f}",
                   f"{1000 * max(float(gigabytes) for _, gigabytes in told) / megabytes:.2f}"]
    print_table("Forecasts, without the program's start",
                ["Problem", "Seconds", "Forecast over that", "MB", "Forecast over that"], rows())
