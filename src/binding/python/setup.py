"""Puts libperiscat into the package: the one that PERISCAT_LIBRARY names, or else a new build of the tree above."""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from wheel.bdist_wheel import bdist_wheel

ROOT = Path(__file__).resolve().parent.joinpath("../../..").resolve()
LIBRARY = "libperiscat.so"


class BuildWithLibrary(build_py):
    def run(self) -> None:
        super().run()
        target = Path(self.build_lib, "periscat", LIBRARY)
        if "PERISCAT_LIBRARY" in os.environ:
            shutil.copy(os.environ["PERISCAT_LIBRARY"], target)
            return
        with tempfile.TemporaryDirectory() as build:
            subprocess.run(["make", "-C", str(ROOT), f"BUILD={build}", "library"], check=True)
            shutil.copy(Path(build, LIBRARY), target)


class BinaryDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class WheelForAnyPython(bdist_wheel):
    """The library needs this platform, but ctypes needs no particular Python."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(distclass=BinaryDistribution, cmdclass={"build_py": BuildWithLibrary, "bdist_wheel": WheelForAnyPython})
