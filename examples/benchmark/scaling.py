"""How the cost grows: with the incidences, the defect's width, the period and the ranks."""
from typing import Iterator

from paper_examples import Curves, examples
from timing import Solver, print_table, quickest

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


def large_problem(period: float) -> tuple[str, list[tuple[float, float]]]:
    """Example 3 with every length multiplied, and the wavelength kept."""
    options = (f"-surface_type sine -surface_amplitude {period} -surface_phase 3.141592653589793 -defect_type flat "
               f"-period {period} -index 1.03 -source 0,{1.5 * period} -tol 1e-8")
    return options, [(x1 * period, x2 * period) for x1, x2 in POINTS]


def period(solver: Solver, _: Curves) -> None:
    def rows() -> Iterator[list[object]]:
        for length in (3, 10, 20, 30):
            options, probes = large_problem(length)
            run = solver.time(f"{options} -log_view", probes)
            layout, events = run.summary["discretisation"], run.phases()
            yield [length, layout["wall_unknowns"], ", ".join(map(str, layout["cell_unknowns"])),
                   f"{run.summary['error_estimate']:.0e}",
                   *(f"{events[name][0]:.2f}" for name in ("Assemble", "Factor", "March")),
                   f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]
    print_table("Example 3 enlarged, at 1e-8",
                ["Period, in vacuum wavelengths", "Unknowns a wall", "Unknowns of each cell",
                 "Estimate", "Assemble", "Factor", "March", "Seconds", "MB"], rows())


def ranks(solver: Solver, _: Curves) -> None:
    small, (large, far) = examples()[3], large_problem(30)
    sweep = (f"{small.options.partition('-source')[0]} -angle 20 -far_field_fan 20 -sweep wavelength "
             f"-sweep_values 1.15:1.85:100 -output {solver.folder / 'sweep.h5'}")

    def rows() -> Iterator[list[object]]:
        for name, (options, probes) in (("Example 4", (small.options, small.probes)),
                                        ("Example 3 enlarged 30 times", (large, far)),
                                        ("The same, on ScaLAPACK", (f"{large} -cell_deal false", far)),
                                        ("A sweep of 100 wavelengths", (sweep, []))):
            rounds = [[solver.time(options, probes, count) for count in (0, 1, 2)] for _round in range(2)]
            alone, one, two = (quickest([runs[count] for runs in rounds]) for count in (0, 1, 2))
            yield [name, *(f"{run.seconds:.2f}" for run in (alone, one, two)), f"{alone.seconds / two.seconds:.2f}",
                   f"{alone.megabytes:.0f}", f"{two.megabytes:.0f}"]
    print_table("Two ranks", ["Problem", "Alone, seconds", "mpiexec -n 1", "mpiexec -n 2", "Speed-up", "Alone, MB",
                              "The larger rank, MB"], rows())
