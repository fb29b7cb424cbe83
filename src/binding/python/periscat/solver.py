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
    """Solve one problem, and return its :class:`Result`.

    Every option of the program is a keyword of the same name, without the dash. A value may be a number, a text, a
    path, ``True`` or an array, and ``None`` leaves the keyword out. Where two keywords state the same option, the later
    one holds. The keywords below are the commonest, and include all that take objects.

    :param period: The period T of the structure, which is 1 by default.
    :param wavelength: The wavelength in vacuum, which is 1 by default. A ``frequency`` in hertz may stand in its place.
    :param unit: The unit of every length, such as ``"nm"``. Only frequencies, materials and tables need to know it.
    :param index: The refractive index of the cover, which is 1 by default. A material ``cover`` may stand in its place.
    :param polarization: The electric field lies along the grooves under ``"te"`` or ``"s"``, the default, and the
        magnetic field does under ``"tm"`` or ``"p"``. Under ``"both"`` each source or wave gives two incidences, s and
        then p, and plane waves get their polarimetry.
    :param surface: The :class:`Shape` of one period. The surface is flat by default.
    :param defect: The :class:`Shape` that replaces a stretch of the surface.
    :param substrate: The material below, which is ``"conductor"`` by default. A material is an index such as
        ``0.22+6.71j``, a name such as ``"gold"``, a file, or any other text that the program takes.
    :param layers: A list of :class:`Layer`, from the top down.
    :param bodies: A list of :class:`Body`.
    :param junction: A :class:`Junction`, beyond which the structure differs.
    :param incidence: A :class:`PlaneWave`, :class:`Beam`, :class:`Source` or :class:`Mode`. The keywords ``angle``,
        ``source`` and ``mode`` say the same in short, and ``azimuth``, ``jones`` and ``axial_index`` may go with them.
        The incidences run through the polarizations fastest, then the azimuths, and then the angles or sources.
    :param resonances: The two ends of a window of wavelength in which to find resonances, in place of an incidence. The
        least Q is ``resonance_q``, and a structure without defects also takes a ``bloch_wavenumber``.
    :param probes: The points at which to give the field, as rows x1, x2 or as a file.
    :param grid: A :class:`Grid` for a field map, or ``True`` for one round the defect.
    :param far_field: The directions of the far field, in radians from +x1. A number of evenly spaced directions,
        ``far_field_fan``, may stand in their place.
    :param gradient: ``True`` adds the gradient of the field at the probes and on the grid.
    :param power: ``True`` adds the power balance.
    :param modes: ``True`` lists the guided modes.
    :param spectrum: ``True`` adds the eigenvalues of the marching operators R±.
    :param operators: ``True`` adds the matrices R± and N±, and the blocks of the periodic cell.
    :param orders_only: ``True`` computes only the orders of plane waves, which is several times faster.
    :param derivatives: The options in whose numbers the :class:`Jacobian` is wanted, as a list or a text with commas.
    :param tol: The relative error wanted, which is 1e-10 by default.
    :param options: Any other PETSc options, as a dictionary or as a text such as ``"-log_view"``.
    :param comm: An mpi4py communicator, whose ranks share the work and each get the whole result. By default each
        process solves alone.
    :raises InputError: If the input is bad.
    :raises Error: If the solve fails for another reason than a lack of memory, which raises ``MemoryError``.

    A missed tolerance gives an :class:`AccuracyWarning`, and doubtful input an :class:`InputWarning`.
    """
    return run_solve(Runner(comm), problem)


class Solver:
    """A problem that is changed and solved again, with those of its matrices that still fit.

    :param comm: An mpi4py communicator, whose ranks share each solve.
    :param problem: The keywords of :func:`solve`.
    """

    def __init__(self, *, comm: Any = None, **problem: Any) -> None:
        self.problem = problem  #: These are the keywords as they now stand.
        self._runner = Runner(comm)

    def solve(self, **changes: Any) -> Result:
        """Change some keywords, solve, and return the :class:`Result`.

        :param changes: Keywords of :func:`periscat.solve`, which stay for later solves unless they are refused.
            ``None`` takes a keyword away. A new shape replaces the old one, with all keywords that start with its
            name. New layers or bodies replace the keywords for one layer's thickness or material, or one body's size. A
            new kind of incidence replaces the old one, and ``jones`` and ``polarization`` replace each other. All other
            keywords stay, such as ``from_below``, ``beam_waist`` or a text of ``options``.
        """
        before, self.problem = self.problem, changed(self.problem, changes)
        try:
            return run_solve(self._runner, self.problem)
        except InputError:
            self.problem = before
            raise


def preview(path: str | Path | None = None, **problem: Any) -> Any:
    """Draw the structure as it is understood, without solving, and return the matplotlib figure.

    :param path: A file to write the picture to, as for :meth:`Result.plot`.
    :param problem: The keywords of :func:`solve`.
    """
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
    """Solve at each value of one parameter, or at each combination of several, and return a :class:`Sweep`.

    A point that fails is recorded, and the others go on. An :class:`AccuracyWarning` then tells of it.

    :param parameter: Any option that takes one number, such as ``"wavelength"`` or ``"surface_depth"``, or a list of
        such options.
    :param values: The values of the parameter, or a list of values for each parameter. The last runs fastest.
    :param together: If it is true, the lists have one length, and point i has the i-th value of each. So a sample with
        a row for each point goes in as ``sample.T``.
    :param adaptive: If it is true, a few values of the one parameter are solved, and the others are interpolated to the
        tolerance.
    :param progress: Whether to show a line of progress, as happens by default on a terminal and in a notebook. It may
        also be a function, which gets the number of points that are done and the number of all.
    :param comm: An mpi4py communicator, whose ranks share the points.
    :param problem: The keywords of :func:`solve`. With ``output="sweep.h5"`` the finished points are kept, so that the
        same call resumes a sweep that was interrupted.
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
