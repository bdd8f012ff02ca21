"""Every printed kernel against its definition, as the exported OCaml evaluates it."""

import re
import shutil
import subprocess

import pytest

from targets import CROSS_COMPILER, EMULATOR, FLAGS, GENERATED, ROOT, SOURCES, VECTOR, needs_aarch64
from veriltl._call import native

KERNEL_COUNT = len(re.findall(r"^KERNEL\(", (GENERATED / "kernels.inc").read_text(), re.MULTILINE))


@pytest.fixture(scope="module")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    for source in (ROOT / "ocaml" / "generated" / "verified.ml", SOURCES / "cases.ml"):
        shutil.copy(source, folder)
    build = ["ocamlopt", "-w", "-a", "verified.ml", "cases.ml", "-o", "cases"]
    subprocess.run(build, cwd=folder, check=True)
    return subprocess.check_output([folder / "cases"], text=True)


@pytest.fixture(scope="module")
def compare(tmp_path_factory):
    """The comparison, linked with the very objects that go into the library."""
    objects = [f"ocaml/{source.stem}.o" for source in VECTOR.glob("*.c")]
    subprocess.run(["dune", "build", "--root", ".", *objects], cwd=ROOT, check=True)
    program = tmp_path_factory.mktemp("compare") / "compare"
    built = [ROOT / "_build" / "default" / each for each in objects]
    command = ["gcc", *FLAGS, "-I", VECTOR.parent, SOURCES / "compare.c", *built, "-o", program]
    subprocess.run(command, check=True)
    return program


def test_each_kernel_computes_its_definition_in_each_instruction_set(cases, compare):
    report = subprocess.check_output([compare], input=cases, text=True)
    assert report.split() == [*native.INSTRUCTION_SETS, str(KERNEL_COUNT)]


def test_the_comparison_notices_a_wrong_result(cases, compare):
    *lines, last = cases.splitlines()
    wrong = "\n".join([*lines, last.rpartition(" ")[0] + " 0x1.234p+9"])
    report = subprocess.check_output([compare], input=wrong, text=True)
    assert report.count("differs") == len(native.INSTRUCTION_SETS)


@needs_aarch64
def test_each_kernel_computes_its_definition_on_aarch64(cases, tmp_path):
    sources = [SOURCES / "compare.c", *VECTOR.glob("*.c")]
    command = [*CROSS_COMPILER, *FLAGS, "-I", VECTOR.parent, *sources, "-o", tmp_path / "compare"]
    subprocess.run(command, check=True)
    report = subprocess.check_output([*EMULATOR, tmp_path / "compare"], input=cases, text=True)
    assert report.split() == ["baseline", str(KERNEL_COUNT)]
