"""Teaches setuptools to build the library. The rest of the packaging is in pyproject.toml."""

import runpy
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


class NativeDistribution(Distribution):  # type: ignore[misc]
    """A distribution with compiled code, though it has no Python extension module."""

    def has_ext_modules(self) -> bool:
        return True


class BuildLibrary(build_ext):  # type: ignore[misc]
    """Runs bindings/build.py, into the checkout for an editable install."""

    def run(self) -> None:
        parent = ROOT / "python" if self.inplace else Path(self.build_lib)
        runpy.run_path(str(ROOT / "bindings" / "build.py"))["build"](parent / "veriltl")


class PlatformWheel(bdist_wheel):  # type: ignore[misc]
    """The library does not link to Python, so one wheel serves every version of it."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    distclass=NativeDistribution,
    cmdclass={"build_ext": BuildLibrary, "bdist_wheel": PlatformWheel},
)
