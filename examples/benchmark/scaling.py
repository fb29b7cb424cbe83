"""How the cost grows: with the incidences, the defect's width and the ranks."""
from typing import Iterator

from large import BUMP, LONG, scan
from long_cells import sawtooth
from long_rows import lens
from paper_examples import Curves, examples
from timing import Solver, print_table

POINTS = [(0.2, 1.2), (-0.3, 1.4), (-2.2, 1.1), (5.2, 1.3)]


def incidences(solver: Solver, _: Curves) -> None:
    surface = examples()[3].options.partition("-source")[0]
    sources = ",".join(f"{-0.45 + 0.1 * (i % 10):.2f},{0.15 + 0.15 * (i // 10):.2f}" for i in range(100))

    def rows() -> Iterator[list[object]]:
        for name, one, many in (("angles", "-angle 60", "-angle -80:80:100"),
                                ("sources", "-source 0,1.5", f"-source {sources}")):
            single, hundred = (solver.time(f"{surface} {incidence}", POINTS).seconds for incidence in (one, many))
            yield [name, f"{single:.3f}", f"{hundred:.3f}", f"{hundred / single:.1f}"]
    print_table("Many incidences on Example 4", ["Incidences", "One, seconds", "A hundred, seconds", "Ratio"], rows())


def width(solver: Solver, _: Curves) -> None:
    """A sine tiled over the span repeats its cells; a bump as wide as the span makes every cell different."""
    def rows() -> Iterator[list[object]]:
        for name, defect in (("repeat", "sine -defect_amplitude 0.2"), ("all differ", "bump -defect_height 0.3")):
            for periods in (5, 50):
                run = solver.time(f"-surface_type sine -surface_amplitude 0.3 -index 1.2 -source 0,1 "
                                  f"-defect_type {defect} -defect_span 0,{periods}", POINTS)
                yield [name, periods, f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]
    print_table("Wide defects", ["The defect's cells", "Periods", "Seconds", "MB"], rows())


def ranks(solver: Solver, _: Curves) -> None:
    small = examples()[3]
    sweep = (f"{small.options.partition('-source')[0]} -angle 20 -far_field_fan 20 -sweep wavelength "
             f"-sweep_values 1.15:1.85:100 -output {solver.folder / 'sweep.h5'}")

    def rows() -> Iterator[list[object]]:
        for name, (options, probes) in (("Example 4", (small.options, small.probes)),
                                        ("1,000 facets with a bump", (f"{scan(solver, 1000)} {BUMP}", [])),
                                        ("The period of 100 wavelengths", (LONG, [])),
                                        ("A sawtooth of 1,000 wavelengths", (f"{sawtooth(1000)} -orders_only", [])),
                                        ("A lens of 1,000 pillars", (lens(solver, 1000), [])),
                                        ("A sweep of 100 wavelengths", (sweep, []))):
            alone, two = (solver.time(options, probes, count) for count in (0, 2))
            yield [name, f"{alone.seconds:.2f}", f"{two.seconds:.2f}", f"{alone.seconds / two.seconds:.2f}",
                   f"{alone.megabytes:.0f}", f"{two.megabytes:.0f}", f"{two.megabytes / alone.megabytes:.0%}"]
    print_table("Two ranks", ["Problem", "Alone, seconds", "On two", "Speed-up", "Alone, MB", "The larger rank, MB",
                              "Its share"], rows())
