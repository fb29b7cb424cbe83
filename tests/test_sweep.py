"""Sweeps: their numbers, their failures, and being killed."""
import csv
import json
import os
import pty
import re
import resource
import shutil
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pytest

from problems import BINARY
from support import TIMEOUT, command, limit_memory, run, solve

GRATING = f"{BINARY} -angle 20 -tol 1e-7"
SWEEP = f"{GRATING} -sweep wavelength -sweep_values 0.7:1.45:16"


def rows(path):
    with open(path, newline="") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize("name, given", [("wavelength", [0.8, 1.4]), ("angle", [-30, 5]), ("surface_depth", [0.1, 0.7]),
                                         ("pml_S", [0.5, 2]), ("pml_L", [0.5, 3])])
def test_points_equal_single_solves(name, given):
    options = f"{GRATING} -index 1.1 -defect_type flat -far_field 1"
    result = run(f"{options} -sweep {name} -sweep_values {given[0]},{given[1]} -output sweep.h5 -json sweep.json")
    assert (result.returncode, result.stderr) == (0, "")
    assert sorted(os.listdir()) == ["sweep.csv", "sweep.h5", "sweep.json"]
    with h5py.File("sweep.h5") as file:
        for i, (value, row) in enumerate(zip(given, rows("sweep.csv"), strict=True)):
            single = solve(f"{options} -{name} {value}")
            assert float(row[name]) == file["curves"][name][i] == value
            stored = file[f"points/{i}/far_field/value"][0].real
            assert float(row["far_field_0_re"]) == stored == single["far_field"][0]["re"]
            for order in single["orders"]:
                assert float(row[f"orders_{order['order']}_efficiency"]) == order["efficiency"]
    assert [row[name] for row in json.loads(Path("sweep.json").read_text())["curves"]] == given


def test_two_ranks_give_the_same_table():
    for ranks in (1, 2):
        assert run(f"{SWEEP} -output {ranks}.h5", ranks).returncode == 0
    assert Path("1.csv").read_text() == Path("2.csv").read_text()


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_failed_point_is_recorded_and_the_others_go_on(ranks):
    result = run(f"{GRATING} -sweep surface_width -sweep_values -1,0.3,1.5,0.6 -output sweep.h5", ranks)
    assert result.returncode == 1 and result.stderr.count("\n") == 1 and "2 of 4 points failed" in result.stderr
    table = rows("sweep.csv")
    assert [row["outcome"] for row in table] == ["failed", "met", "failed", "met"]
    assert table[2]["warning"].startswith("'-surface_width 1.5")  # the quote keeps a spreadsheet from running it
    with h5py.File("sweep.h5") as file:
        assert list(np.isnan(file["curves/efficiency_sum"])) == [True, False, True, False]


def kill_after(options, points):
    process = subprocess.Popen(command(options), stdout=subprocess.DEVNULL)
    deadline = time.monotonic() + TIMEOUT
    while len(list(Path().glob("sweep.h5.points/*.h5"))) < points and time.monotonic() < deadline:
        assert process.poll() is None
        time.sleep(0.002)
    process.kill()
    assert process.wait() < 0


def test_a_killed_sweep_resumes_to_the_same_result():
    assert run(f"{SWEEP} -output whole.h5").returncode == 0
    Path("sweep.h5").write_text("earlier")
    kill_after(f"{SWEEP} -output sweep.h5", 3)
    kept = len(list(Path().glob("sweep.h5.points/*.h5")))
    assert Path("sweep.h5").read_text() == "earlier"
    for change in ("-angle 21", "-tol 1e-8", "-sweep_values 0.7:1.45:17", "-surface_depth 0.4"):
        refused = run(f"{SWEEP} -output sweep.h5 {change}")
        assert refused.returncode == 1 and "other parameters" in refused.stderr
    resumed = run(f"{SWEEP} -output sweep.h5", ranks=2)
    assert resumed.returncode == 0 and f"{kept} of them kept" in resumed.stdout
    assert Path("sweep.csv").read_text() == Path("whole.csv").read_text()
    assert not Path("sweep.h5.points").exists()


def test_a_changed_profile_file_does_not_resume():
    options = ("-surface_type file -surface_file shape.txt -angle 5 -sweep wavelength -sweep_values 1.2:1.8:40 "
               "-output sweep.h5")
    Path("shape.txt").write_text("0 0\n0.5 0.2\n1 0\n")
    kill_after(options, 1)
    Path("shape.txt").write_text("0 0\n0.5 0.3\n1 0\n")
    folder = re.search(r"(\S+) holds an unfinished sweep with other parameters .* remove the", run(options).stderr)[1]
    shutil.rmtree(folder)
    assert run(f"{options} -sweep_values 1.2 -tol 1e-3 -orders_only").returncode == 0


def test_progress_shows_on_a_terminal():
    screen, terminal = pty.openpty()
    assert run(f"{GRATING} -sweep angle -sweep_values 0:10:4 -output sweep.h5", stderr=terminal).returncode == 0
    shown = os.read(screen, 4096).decode()
    assert "2 of 4 points" in shown and "left" in shown


def test_tables_are_read_once():
    result = run(f"{GRATING} -probes /dev/stdin -sweep surface_width -sweep_values 0.2,2,0.4 -output sweep.h5",
                 input="0.1 0.5\n")
    assert result.returncode == 1
    assert [bool(row["probes_0_re"]) for row in rows("sweep.csv")] == [True, False, True]


@pytest.mark.parametrize("option, name", [("-csv", "curve.csv"), ("-json", "curve.json")])
def test_a_sweep_needs_no_hdf5_file(option, name):
    assert run(f"{GRATING} -sweep angle -sweep_values 0:10:3 {option} {name}").returncode == 0
    assert os.listdir() == [name]
    table = rows(name) if option == "-csv" else json.loads(Path(name).read_text())["curves"]
    assert [float(row["efficiency_sum"]) for row in table] == pytest.approx([1, 1, 1], abs=1e-7)


def test_the_merge_does_not_hold_the_output_in_memory():
    """The output takes 400 MB, and the run may map 750 MB with all its libraries."""
    result = run("-source 0,1 -tol 1e-3 -grid -1,1,-3,-2 -grid_points 500,400 -sweep index -sweep_values 1:1.01:60 "
                 "-output sweep.h5", preexec_fn=limit_memory)
    assert result.returncode == 0 and len(rows("sweep.csv")) == 60
    with h5py.File("sweep.h5") as file:
        assert file["points/59/field/in_conductor"][()].all()
    os.remove("sweep.h5")


def test_a_merge_without_room_loses_nothing():
    options = ("-source 0,1 -tol 1e-3 -grid -1,1,-3,-2 -grid_points 500,400 -sweep index -sweep_values 1,2,3 "
               "-output s.h5")
    Path("s.h5").write_text("earlier")
    result = run(options, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10 << 20, 10 << 20)))
    assert result.returncode == 1 and result.stderr == "periscat: -output: cannot write s.h5: File too large\n"
    assert Path("s.h5").read_text() == "earlier" and len(rows("s.csv")) == 3
    assert "3 of them kept" in run(options).stdout


def test_a_point_that_ran_out_of_memory_is_tried_again():
    options = "-source 0,1 -tol 1e-3 -grid -1,1,-3,-2 -grid_points 5000,4000 -sweep index -sweep_values 1,2 -csv s.csv"
    result = run(options, preexec_fn=limit_memory)
    assert result.returncode == 1 and "out of memory" in result.stderr and result.stderr.count("\n") == 1
    assert run(f"{options} -memory_limit 0.1").returncode == 1
    assert all("-memory_limit 0.1" in row["warning"] for row in rows("s.csv"))
