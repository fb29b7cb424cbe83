"""Write the tables and figures of the paper's section 7. share/doc/paper.md discusses them.

Solves are kept in the output folder, so a run that was interrupted goes on where it stopped.
"""
import argparse
import sys
import time
from functools import partial
from pathlib import Path
from typing import Callable

from laboratory import Laboratory, SolveFailed
from study_fields import study_fields
from study_marching import study_marching
from study_pml import study_algebraic, study_example
from study_schemes import study_schemes

STUDIES: dict[str, tuple[str, Callable[[Laboratory], None]]] = {
    "fields": ("maps of the total field", study_fields),
    **{f"example{number}": ("E_rel against S and L", partial(study_example, number)) for number in (1, 2, 3, 4)},
    "marching": ("E_Ric, and the decay of the Neumann data", study_marching),
    "algebraic": ("E_rel against L for Example 3 at n = 1", study_algebraic),
    "schemes": ("alpert against panel, with time and memory", study_schemes),
}
USUAL_STUDIES = [name for name in STUDIES if name != "schemes"]


def parse_arguments() -> argparse.Namespace:
    listing = "".join(f"\n  {name:11}{purpose}" for name, (purpose, _) in STUDIES.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=f"studies:{listing}",
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("studies", nargs="*", default=USUAL_STUDIES, help="all but schemes by default")
    parser.add_argument("--program", type=Path, default=Path("build/periscat"), help="default: %(default)s")
    parser.add_argument("--output", type=Path, help="the folder to write; paper/ beside the program by default")
    parser.add_argument("--cell-type", choices=["panel", "alpert"], default="panel", help="default: %(default)s")
    parser.add_argument("--points", type=int, help="alpert's points on a segment, in place of the paper's 600 or 700")
    arguments = parser.parse_intermixed_args()
    for name in arguments.studies:
        if name not in STUDIES:
            parser.error(f"there is no study '{name}'; choose from {', '.join(STUDIES)}")
    if not arguments.program.is_file():
        parser.error(f"there is no program {arguments.program}; run make, or give --program")
    if arguments.points is not None and arguments.points < 1:
        parser.error("--points must be positive")
    if arguments.points and arguments.cell_type != "alpert" and "schemes" not in arguments.studies:
        parser.error("--points needs --cell-type alpert")
    return arguments


def run_studies(laboratory: Laboratory, names: list[str]) -> None:
    for number, name in enumerate(names, 1):
        purpose, study = STUDIES[name]
        start = time.perf_counter()
        print(f"[{number}/{len(names)}] {name}: {purpose} ", end="", flush=True)
        study(laboratory)
        print(f" {time.perf_counter() - start:.0f} s")
    print(f"The tables and figures are in {laboratory.folder}")


def main() -> None:
    arguments = parse_arguments()
    folder = arguments.output or arguments.program.parent / "paper"
    try:
        run_studies(Laboratory(arguments.program.resolve(), folder, arguments.cell_type, arguments.points),
                    arguments.studies)
    except (SolveFailed, OSError) as failure:
        sys.exit(f"\n{failure}")
    except KeyboardInterrupt:
        sys.exit("\nInterrupted; the same command goes on from here")


if __name__ == "__main__":
    main()
