"""Test the error estimate on seeded random problems.

Each is solved with -verify, which solves it again much finer, with other walls and another PML. The difference stands
for the true error, and is compared with the estimate that the program had made without it. With --loose, a
second run at a tight tolerance stands for the truth.
"""
import argparse
import json
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import guides
import loose
import media
import off_plane
import problems
import resonances
import sensitivities
import sizes
import structures
from problems import Problem

# What a random structure may rightly be refused for.
REFUSALS = ("in TM, the corner between", "leave a gap",  "lies in the conductor", "emits without bound",
            "is in a stop band", "guides 0 modes", "a dipole has a finite power only", "leaks on its way in",
            "lies on the impedance wall")
STOPPED = "unfinished after --patience"


@dataclass
class Trial:
    seed: int
    problem: Problem
    seconds: float
    message: str
    error: float | None = None
    estimate: float = 0.0
    refinements: int = 0
    missed: bool = False  # the program says so
    unmatched: int = 0  # resonances that only one of two windows has

    @property
    def tolerance(self) -> float:
        return float(str(self.problem.plain["tol"]))

    @property
    def verdict(self) -> str:
        if self.message == STOPPED or "-verify was left out" in self.message:
            return "stopped"
        if self.error is None:
            return "refused" if any(cause in self.message for cause in REFUSALS) else "FAILED"
        if self.estimate <= self.tolerance < self.error or self.unmatched:
            return "SILENT MISS"
        if self.error > 10 * self.estimate:
            return "UNDERESTIMATED"
        return "met" if self.estimate <= self.tolerance and not self.missed else "warned"

    def line(self) -> str:
        figures = "" if self.error is None else f"error {self.error:.0e} estimate {self.estimate:.0e} "
        return (f"{self.seed:4} {self.verdict:7} tol {self.tolerance:.0e} {figures}+{self.refinements} "
                f"{self.seconds:5.1f} s  {', '.join(self.problem.traits)}  {self.message}").rstrip()


def solve(program: str, problem: Problem, patience: int | None, *more: str) -> tuple[str, dict[str, Any]]:
    """Returns the program's messages, and its summary if it wrote one."""
    with tempfile.TemporaryDirectory() as folder:
        probes, summary = Path(folder, "probes.txt"), Path(folder, "summary.json")
        probes.write_text("".join(f"{x1 * problem.unit!r} {x2 * problem.unit!r}\n" for x1, x2 in problem.probes))
        command = [program, *problem.arguments(), "-json", str(summary), "-quiet", *more]
        command += ["-probes", str(probes)] if problem.probes else []
        for option, text in problem.files.items():
            Path(folder, option).write_text(text)
            command += [f"-{option}", str(Path(folder, option))]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            if patience:
                resource.prlimit(process.pid, resource.RLIMIT_CPU, (patience, patience))
            message = " ".join(process.communicate()[1].split())
        if patience and process.returncode == -signal.SIGKILL:
            return STOPPED, {}
        return message, json.loads(summary.read_text()) if summary.exists() else {}


def attempt(program: str, seed: int, problem: Problem, patience: int | None) -> Trial:
    start = time.perf_counter()
    message, result = solve(program, problem, patience, "-verify")
    trial = Trial(seed, problem, time.perf_counter() - start, message)
    if "verification" not in result:
        return trial
    if "resonances" in result:
        message, other = solve(program, resonances.overlapping(problem), patience)
        if not other:
            return Trial(seed, problem, trial.seconds, message)
        problem.traits.append(f"{len(result['resonances'])} found")
        trial.unmatched = resonances.unmatched(result, other) + resonances.unmatched(other, result)
        trial.missed = "missed" in (result["outcome"], other["outcome"])
    trial.error, trial.estimate = result["verification"]["difference"], result["verification"]["estimate"]
    trial.refinements = result.get("discretisation", {}).get("refinements", 0)
    return trial


def attempt_loosely(program: str, seed: int, problem: Problem, patience: int | None) -> Trial:
    """The error is what the tight solve's own estimate cannot account for."""
    start = time.perf_counter()
    message, result = solve(program, problem, patience)
    trial = Trial(seed, problem, time.perf_counter() - start, message)
    if not result:
        return trial
    message, tight = solve(program, replace(problem, plain={**problem.plain, "tol": loose.TIGHT_TOLERANCE}), patience)
    if not tight:
        return Trial(seed, problem, trial.seconds, message)
    trial.error = max(0, loose.error(result, tight) - tight["error_estimate"])
    trial.estimate, trial.refinements = result["error_estimate"], result["discretisation"]["refinements"]
    return trial


def summarise(trials: list[Trial]) -> bool:
    """Print the totals, and return whether the estimate was sound on every problem."""
    verdicts = [trial.verdict for trial in trials]
    print(", ".join(f"{verdicts.count(name)} {name.lower()}"
                    for name in ("met", "warned", "SILENT MISS", "UNDERESTIMATED", "FAILED", "refused", "stopped")))
    ratios = [trial.estimate / trial.error for trial in trials if trial.error]
    if ratios:
        print(f"estimate/error: least {min(ratios):.2g}, median {statistics.median(ratios):.2g}, "
              f"above 1000 in {sum(ratio > 1000 for ratio in ratios)} of {len(ratios)}")
    return set(verdicts) <= {"met", "warned", "refused", "stopped"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", default="build/periscat")
    kinds = parser.add_mutually_exclusive_group()
    kinds.add_argument("--materials", action="store_true", help="draw substrates, layers and bodies")
    kinds.add_argument("--media", action="store_true", help="draw the other media, and structures as they are made")
    kinds.add_argument("--guides", action="store_true", help="draw guides, junctions, finite gratings and beams")
    kinds.add_argument("--large", action="store_true", help="draw many facets or layers, high points and long periods")
    kinds.add_argument("--conical", action="store_true", help="draw problems with an azimuth or an axial index")
    kinds.add_argument("--loose", action="store_true", help="draw gratings, and ask for their orders to a few digits")
    kinds.add_argument("--resonances", action="store_true", help="search for resonances, in two windows that overlap")
    kinds.add_argument("--derivatives", action="store_true",
                       help="ask for derivatives in three numbers of each problem")
    parser.add_argument("--count", type=int, default=200)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--longest", type=float, default=20, help="the longest period, in wavelengths")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--patience", type=int, metavar="SECONDS", help="stop a problem after this much processor time")
    parser.add_argument("--show", type=int, metavar="SEED", help="print one problem's options and probes, and stop")
    args = parser.parse_args()
    chosen = {structures: args.materials, guides: args.guides, sizes: args.large, off_plane: args.conical,
              resonances: args.resonances, sensitivities: args.derivatives, media: args.media, loose: args.loose}
    kind = next((kind for kind, given in chosen.items() if given), problems)
    if args.show is not None:
        problem = kind.make_problem(args.show, args.longest)
        print("#", *problem.arguments())
        for option, text in problem.files.items():
            print(f"# The file of -{option}:", *text.splitlines(), sep="\n# ")
        print(*(f"{x1 * problem.unit!r} {x2 * problem.unit!r}" for x1, x2 in problem.probes), sep="\n")
        return 0
    trials, judge = [], attempt_loosely if args.loose else attempt
    with ThreadPoolExecutor(args.jobs) as pool:
        seeds = range(args.first, args.first + args.count)
        for trial in pool.map(lambda seed: judge(args.program, seed, kind.make_problem(seed, args.longest),
                                                 args.patience), seeds):
            print(trial.line(), flush=True)
            trials.append(trial)
    return 0 if summarise(trials) else 1


if __name__ == "__main__":
    sys.exit(main())
