"""The library as it is shipped, and its C for a system that it has not run on."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import veriltl
from bindings.build import FOLDERS, INSTRUCTIONS, Compiler

MACH_O_FOR_ARM64 = bytes.fromhex("cffaedfe0c000001")


@pytest.mark.skipif(sys.platform != "linux", reason="reads ELF")
def test_the_library_has_no_debugging_data():
    library = Path(veriltl.__file__).with_name("libveriltl.so")
    sections = subprocess.check_output(["readelf", "--sections", "--wide", library], text=True)
    assert ".text" in sections
    assert ".debug" not in sections


@pytest.mark.slow
def test_all_the_c_compiles_for_macos_without_a_warning():
    pytest.importorskip("ziglang")
    compiler = Compiler(
        f"{shlex.quote(sys.executable)} -m ziglang cc -target aarch64-macos -O0 -Werror"
    )
    objects = compiler.objects()
    sources = {source.stem for folder in FOLDERS for source in folder.glob("*.c")}
    portable = {name for name in sources if not name.startswith(tuple(INSTRUCTIONS))}
    assert {each.stem.partition("-")[0] for each in objects} == portable
    assert all(each.read_bytes().startswith(MACH_O_FOR_ARM64) for each in objects)
