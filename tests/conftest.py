"""Sets up the tests' processes, shares the tests among the cores, and prints the closing line."""
import os
import shlex
import sys

import pytest

os.environ.setdefault("OMP_NUM_THREADS", "1")  # before NumPy loads OpenBLAS, for the solves made in this process
pytest.register_assert_rewrite("support", "differences")
import support  # noqa: E402

sys.path.insert(0, str(support.PACKAGE))

MOST_WORKERS = 8  # some tests start several ranks each


@pytest.hookimpl(hookwrapper=True)
def pytest_cmdline_main(config):
    """Uses pytest-xdist where it is installed, unless -n or --pdb says otherwise."""
    undecided = getattr(config.option, "numprocesses", 0) is None
    if undecided and not config.option.usepdb and not hasattr(config, "workerinput"):
        config.option.numprocesses = min(os.cpu_count() or 1, MOST_WORKERS)
    yield


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory):
    for name, value in support.ENVIRONMENT.items():
        os.environ.setdefault(name, value)
    for name in "MAKEFLAGS", "MFLAGS", "MAKELEVEL", "BUILD", "PREFIX", "DESTDIR", "V":  # for tests that call make
        os.environ.pop(name, None)
    # Open MPI processes that start together race to make and remove a shared session folder.
    os.environ["OMPI_MCA_orte_tmpdir_base"] = str(tmp_path_factory.mktemp("mpi"))


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    """Relative paths in a test's options land in its tmp_path."""
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def flags(environment, tmp_path_factory):
    """What compiles a caller's program against an installation of this build."""
    prefix = tmp_path_factory.mktemp("prefix")
    support.make_as_built("install", f"PREFIX={prefix}")
    return shlex.split(support.output("pkg-config", "--cflags", "--libs", "periscat",
                                      env={**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}))


def pytest_unconfigure(config):
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter is None or hasattr(config, "workerinput"):
        return
    passed, failed, broken, skipped = (len(reporter.stats.get(outcome, []))
                                       for outcome in ("passed", "failed", "error", "skipped"))
    reporter.write_line(f"{passed} passed, {failed + broken} failed" + (f", {skipped} skipped" if skipped else ""))
