"""The makefile as a user meets it: installation, the tarball, and a PETSc, MPI or HDF5 that will not do."""
import math
import os
import re
import shlex
import shutil
import sys
import tarfile
from pathlib import Path

import pytest
from scipy.special import hankel1

from support import BUILD, ROOT, make_as_built, output, run

CALLER = r"""
#include <periscat.h>

int main(int argc, char **argv)
{
  const PetscScalar *field;
  PeriScat scat;

  PetscCall(SlepcInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PeriScatCreate(PETSC_COMM_WORLD, &scat));
  PetscCall(PeriScatSetSources(scat, 1, (PetscReal[]){0, 1}));
  PetscCall(PeriScatSetProbes(scat, 1, (PetscReal[]){0, 0.4}));
  PetscCall(PeriScatSetTolerance(scat, 1e-6));
  PetscCall(PeriScatSolve(scat));
  PetscCall(PeriScatGetProbes(scat, 0, &field));
  printf("%.12f%+.12fj\n", creal(field[0]), cimag(field[0]));
  PetscCall(PeriScatDestroy(&scat));
  return SlepcFinalize();
}
"""
MIRROR_FIELD = 0.25j * (hankel1(0, 1.2 * math.pi) - hankel1(0, 2.8 * math.pi))


def files_under(folder):
    return {str(path.relative_to(folder)) for path in Path(folder).rglob("*") if not path.is_dir()}


def assert_installation_works(prefix):
    output(prefix / "bin/periscat", *"-source 0,1 -grid_points 11,11 -tol 1e-4 -output field.h5".split())
    output(prefix / "bin/periscat-plot", "field.h5")
    assert Path("field.png").read_bytes().startswith(b"\x89PNG")

    # With no other package in sight, a real PETSc under the name `petsc` cannot get in.
    alone = {**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig"), "PKG_CONFIG_LIBDIR": ""}
    flags = shlex.split(output("pkg-config", "--cflags", "--libs", "periscat", env=alone))
    Path("caller.c").write_text(CALLER)
    output("cc", "caller.c", *flags, "-o", "caller")
    assert f"{prefix}/lib/libperiscat.so" in output("ldd", "caller")
    assert abs(complex(output("./caller")) - MIRROR_FIELD) < 1e-6

    (site,) = prefix.glob("lib/python3*/*-packages")
    script = "import periscat; print(periscat.solve(source=(0, 1), probes=(0, 0.4), tol=1e-6).probes.value[0])"
    assert abs(complex(output(sys.executable, "-c", script, env={"PYTHONPATH": str(site)})) - MIRROR_FIELD) < 1e-6


def assert_one_line(result, *texts):
    assert result.returncode != 0 and result.stderr.count("\n") == 1, result.stderr
    assert all(text in result.stderr for text in texts), result.stderr
    assert ".c" not in result.stdout, "nothing is compiled"


def test_installed_files_work(tmp_path):
    make_as_built("install", f"PREFIX={tmp_path}/prefix")
    assert_installation_works(tmp_path / "prefix")


def test_staged_install_names_only_the_prefix_and_uninstalls(tmp_path):
    stage = tmp_path / "staging area"
    places = f"DESTDIR={stage}", "PREFIX=/opt/waves"
    make_as_built("install", *places)
    assert {"bin/periscat", "include/periscat.h", "lib/libperiscat.so", "share/doc/periscat/install.md"} <= files_under(
        stage / "opt/waves")
    assert "prefix=/opt/waves\n" in (stage / "opt/waves/lib/pkgconfig/periscat.pc").read_text()
    assert "FILE.h5" in output(stage / "opt/waves/bin/periscat-plot", "--help")
    (stage / "opt/waves/bin/neighbour").touch()
    make_as_built("uninstall", *places)
    assert files_under(stage) == {"opt/waves/bin/neighbour"}


def test_tarball_builds_installs_and_packs_itself_again(tmp_path):
    """This build's objects spare the compiler, unless a file that they were made from is missing."""
    output("make", "dist", f"BUILD={tmp_path}", cwd=ROOT)
    (tarball,) = tmp_path.glob("periscat-*.tar.gz")
    output("tar", "-xf", tarball)
    source = tmp_path / tarball.name.removesuffix(".tar.gz")
    shutil.copytree(BUILD / "objects", source / "build/objects", copy_function=shutil.copy)
    os.utime(source / "build/objects/commands", (0, 0))
    for path in [source / "build/objects/petsc.h.gch", *source.glob("build/objects/**/*.o")]:
        path.touch()
    output("make", "install", "dist", f"PREFIX={tmp_path}/prefix", cwd=source)
    with tarfile.open(tarball) as first, tarfile.open(source / "build" / tarball.name) as second:
        assert first.getnames() == second.getnames()
    shutil.rmtree(source)
    assert_installation_works(tmp_path / "prefix")


def test_library_exports_what_the_headers_declare():
    exported = set(output("nm", "-D", "--defined-only", BUILD / "libperiscat.so").split()[2::3])
    headers = "".join(header.read_text() for header in (ROOT / "include").glob("*.h"))
    assert exported == set(re.findall(r"^PERI_EXTERN [^(;]*?(\w+) *[(;\[]", headers, re.MULTILINE))
    assert re.search(r"SONAME +libperiscat\.so\.\d+\n", output("objdump", "-p", BUILD / "libperiscat.so"))


@pytest.mark.parametrize("scalar, text", [
    (None, "no PETSc build in"),
    ("real", "has real double scalars"),
    ("complex", "no SLEPc found"),
])
def test_unfit_petsc_gets_one_line(tmp_path, scalar, text):
    if scalar:
        folder = tmp_path / "arch/lib/petsc/conf"
        folder.mkdir(parents=True)
        (folder / "petscvariables").write_text(f"PETSC_SCALAR = {scalar}\nPETSC_PRECISION = double\n")
    result = run([f"PETSC_DIR={tmp_path}", "PETSC_ARCH=arch", "SLEPC_DIR=", f"BUILD={tmp_path}/build"], cwd=ROOT,
                 program="make")
    assert_one_line(result, text)


def test_active_conda_environment_supplies_petsc(tmp_path):
    (tmp_path / "conda-meta").mkdir()
    (tmp_path / "lib/petsc/conf").mkdir(parents=True)
    (tmp_path / "lib/petsc/conf/petscvariables").write_text("PETSC_SCALAR = real\nPETSC_PRECISION = double\n")
    active = {**os.environ, "CONDA_PREFIX": str(tmp_path)}
    active.pop("PETSC_DIR", None)
    assert f"environment {tmp_path} supplies" in output("make", "deps", cwd=ROOT, env=active)
    result = run([f"BUILD={tmp_path}/build"], cwd=ROOT, program="make", env=active)
    assert_one_line(result, f"the PETSc in {tmp_path} has real", "environment.yml")


def test_another_mpicc_on_the_path_is_not_used(tmp_path):
    Path("mpicc").write_text("#!/bin/sh\necho cc -I/another/mpi\n")
    Path("mpicc").chmod(0o755)
    output("make", f"BUILD={tmp_path}", f"{tmp_path}/objects/commands", cwd=ROOT,
           env={**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"})
    commands = Path("objects/commands").read_text()
    assert commands.startswith("/") and "/another/mpi" not in commands and f"{tmp_path}/mpicc" not in commands


def test_compiler_with_another_mpi_gets_one_line(tmp_path):
    Path("mpi.h").write_text("#define MPI_VERSION 3\n")
    result = run([f"CC=cc -I{tmp_path}", f"BUILD={tmp_path}/build"], cwd=ROOT, program="make")
    assert_one_line(result, "the compiler", "and the PETSc in", "disagree", "PETSc was configured with")


def test_second_hdf5_gets_one_line(tmp_path):
    Path("hdf5.h").write_text("int H5open(void);\n")
    Path("other.c").write_text("int H5open(void) { return 0; }\n")
    output("cc", "-shared", "-fPIC", "other.c", "-Wl,-soname,libhdf5.so.1", "-o", "libhdf5.so.1")
    other = f"HDF5_INCLUDE=-I{tmp_path}", f"HDF5_LIB={tmp_path}/libhdf5.so.1 -Wl,-rpath,{tmp_path}"
    result = run([*other, f"BUILD={tmp_path}/build"], cwd=ROOT, program="make")
    assert_one_line(result, "the HDF5 of", "and the PETSc in", "would load both", f"{tmp_path}/libhdf5.so.1")
