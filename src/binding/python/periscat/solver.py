"""Solves, sweeps and previews."""
import contextlib
import tempfile
import warnings
from pathlib import Path
from typing import Any, Iterable, Iterator, Sequence

from numpy.typing import ArrayLike

from .axes import axis_keywords
from .errors import AccuracyWarning, InputError, InputWarning
from .library import Runner
from .problem import changed, command_line
from .progress import Listener, is_watched, progress_line
from .results import Archive, Result, Sweep
from .tree import Tree


def warn(lines: Iterable[str], category: type[Warning], depth: int) -> None:
    """Names the line that is `depth` calls above the caller."""
    for line in dict.fromkeys(lines):
        warnings.warn(line, category, stacklevel=2 + depth)


def solve_quietly(runner: Runner, keywords: dict[str, Any]) -> tuple[Result, list[str], list[str]]:
    """The result, the doubts about the input, and the causes of a missed tolerance."""
    words, probes = command_line(keywords)
    packed, cautions = (b"", []) if "-sweep" in words else runner.run(words, probes)
    if not packed:
        raise InputError("-sweep is for periscat.sweep(), and not for a single solve")
    tree = Tree(packed)
    return (Result(tree), [*cautions, *tree.attrs.get("cautions", "").splitlines()],
            tree.attrs.get("warning", "").splitlines())


def run_solve(runner: Runner, keywords: dict[str, Any]) -> Result:
    result, doubts, misses = solve_quietly(runner, keywords)
    warn(doubts, InputWarning, 2)
    warn(misses, AccuracyWarning, 2)
    return result


def solve(*, comm: Any = None, **problem: Any) -> Result:
    """Solves one problem.

    Any option of the program is a keyword of the same name, and None leaves it out. The commonest are:

    period, wavelength, index   lengths in any one `unit`, and the cover's refractive index; all 1 by default
    frequency, cover            in hertz, in place of the wavelength; and a material, in place of the index
    polarization                "te" or "s", the default, with the electric field along the grooves; or "tm" or "p";
                                or "both", which also gives the polarimetry of plane waves
    azimuth, jones              a wave's degrees from +x1 toward +x3, along the grooves; and its two parts (s, p)
    axial_index                 k3/k0 along the grooves, for a source or a mode
    surface, defect             each a Shape
    substrate                   "conductor", the default; an index such as 1.5 or 0.22+6.71j; "gold"; or a file
    layers, bodies, junction    a list of Layer from the top down, a list of Body, and a Junction
    incidence                   a PlaneWave, Beam, Source or Mode; or for short, angle=30, source=(0, 1) or mode=0
    resonances, resonance_q     in place of an incidence: the two ends of a window of wavelength, and the least Q
    bloch_wavenumber            of the resonances of a structure without defects
    probes                      rows x1, x2 at which to give the field
    grid                        a Grid for a field map, or True for one round the defect
    far_field, far_field_fan    directions in radians from +x1, or a number of them
    power, gradient, modes, spectrum, operators, orders_only
                                True asks for these
    derivatives                 the names of options, in whose numbers result.jacobian has the results' derivatives
    tol                         the relative error wanted; 1e-10 by default
    options                     any other PETSc options, as a text or a dictionary
    comm                        an mpi4py communicator whose ranks share the solve; by default each process is alone

    Bad input raises InputError, and a missed tolerance gives an AccuracyWarning.
    """
    return run_solve(Runner(comm), problem)


class Solver:
    """A problem that is changed and solved again, with those of its matrices that still fit. See solve()."""

    def __init__(self, *, comm: Any = None, **problem: Any) -> None:
        self.problem = problem
        self._runner = Runner(comm)

    def solve(self, **changes: Any) -> Result:
        """The changes stay, unless they are refused. None takes a keyword away."""
        before, self.problem = self.problem, changed(self.problem, changes)
        try:
            return run_solve(self._runner, self.problem)
        except InputError:
            self.problem = before
            raise


def preview(path: str | Path | None = None, **problem: Any) -> Any:
    """Draws the structure as it is understood, without solving. See Result.plot()."""
    packed, cautions = Runner().run(*command_line(problem), solves=False)
    structure = Archive(Tree(packed))
    warn([*cautions, *getattr(structure, "cautions", "").splitlines()], InputWarning, 1)
    return structure.plot(path)


@contextlib.contextmanager
def shared_folder(comm: Any) -> Iterator[str]:
    """A temporary one. All ranks must be on one machine to see it."""
    with tempfile.TemporaryDirectory() as folder:
        yield folder if comm is None else comm.bcast(folder)
        if comm is not None:
            comm.barrier()


def sweep(parameter: str | Sequence[str], values: ArrayLike | Sequence[ArrayLike], *, together: bool = False,
          adaptive: bool = False, progress: bool | Listener | None = None, comm: Any = None, **problem: Any) -> Sweep:
    """Solves at each value of a parameter, which is any option that takes one number: "wavelength", "surface_depth".

    With a list of parameters, and a list of values for each, it solves at every combination, the last running fastest.
    With `together`, the lists have one length instead, and point i has the i-th value of each.

    A point that fails is recorded, and the others go on. With output="sweep.h5" the finished points are kept, so that
    the same call resumes an interrupted sweep. `progress` shows a line, as it does by default on a terminal and in a
    notebook; or it is a function of the points done and of all. With `adaptive`, few values are solved, and the others
    are interpolated to the tolerance.
    """
    swept, total = axis_keywords(parameter, values, together)
    runner, shown = Runner(comm), -1
    wanted = is_watched() and (comm is None or comm.rank == 0) if progress is None else progress
    listener = wanted if callable(wanted) else progress_line() if wanted else None

    def look() -> None:
        nonlocal shown
        if listener and shown != (done := runner.points_done()):
            listener(shown := done, total)

    with shared_folder(comm) as folder:
        output = Path(problem.get("output") or Path(folder, "sweep.h5"))
        _, cautions = runner.run(*command_line({**problem, **swept, "output": output,
                                                **({"sweep_adaptive": True} if adaptive else {})}), look=look)
        look()
        result = Sweep(output.read_bytes())
    outcomes = result._outcomes()
    warn([*cautions, *(line for _, _, lines in outcomes for line in lines.splitlines())], InputWarning, 1)
    for kind, verb in ("failed", "failed"), ("missed", "missed the tolerance"), ("fixed", "missed the tolerance"):
        found = [index for index, (outcome, _, _) in enumerate(outcomes) if outcome == kind]
        for first in found[:1]:
            place = ", ".join(f"{name} = {result.curves[name][first]:.12g}" for name in result.axes)
            warn([f"{len(found)} of {total} points {verb}; at {place}, {outcomes[first][1]}"], AccuracyWarning, 1)
    return result
