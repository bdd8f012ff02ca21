"""Every printed kernel against its definition, as the exported OCaml evaluates it."""

import re
import subprocess

import pytest

from bindings.build import BINDINGS, Compiler
from targets import (
    C_SOURCES,
    CROSS_COMPILER,
    EMULATOR,
    EXPORT,
    OCAML_SOURCES,
    VECTOR,
    c_program,
    needs_aarch64,
    ocaml_program,
)
from veriltl._call import native

PRINTED = (BINDINGS / "generated" / "kernels.inc").read_text()
KERNEL_COUNT = len(re.findall(r"^KERNEL\(", PRINTED, re.MULTILINE))


@pytest.fixture(scope="module")
def cases():
    program = ocaml_program(EXPORT, OCAML_SOURCES / "doubles.ml", OCAML_SOURCES / "cases.ml")
    return subprocess.check_output([program], text=True)


def comparison(compiler, folder):
    """The comparison, linked with the very objects that go into the library."""
    objects = compiler.objects([VECTOR])
    return c_program(compiler, folder / "compare", C_SOURCES / "compare.c", *objects)


@pytest.fixture(scope="module")
def compare(tmp_path_factory):
    return comparison(Compiler(), tmp_path_factory.mktemp("compare"))


def test_each_kernel_computes_its_definition_in_each_instruction_set(cases, compare):
    report = subprocess.check_output([compare], input=cases, text=True)
    assert report.split() == [*native.INSTRUCTION_SETS, str(KERNEL_COUNT)]


def test_the_comparison_notices_a_wrong_result(cases, compare):
    *lines, last = cases.splitlines()[-9:]
    wrong = "\n".join([*lines, last.rpartition(" ")[0] + " 0x1.234p+9"])
    report = subprocess.check_output([compare], input=wrong, text=True)
    assert report.count("differs") == len(native.INSTRUCTION_SETS)


def test_a_load_gives_zeros_for_padding(tmp_path):
    """The kernels mask those steps again, so no result would show a load that did not."""
    compiler = Compiler()
    sources = C_SOURCES / "padding.c", *compiler.objects([VECTOR])
    report = subprocess.check_output([c_program(compiler, tmp_path / "run", *sources)], text=True)
    assert report.split() == [*native.INSTRUCTION_SETS]


@pytest.mark.slow
@needs_aarch64
def test_each_kernel_computes_its_definition_on_aarch64(cases, tmp_path):
    program = comparison(Compiler(CROSS_COMPILER), tmp_path)
    report = subprocess.check_output([EMULATOR, program], input=cases, text=True)
    assert report.split() == ["baseline", str(KERNEL_COUNT)]
