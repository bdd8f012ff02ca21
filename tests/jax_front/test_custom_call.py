"""The custom call: its interface with XLA, exported programs, several devices, and the callback."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from processes import PATHS, close, loss

import veriltl as tl

jax = pytest.importorskip("jax")
export = pytest.importorskip("jax.export")
jnp = jax.numpy

HERE = Path(__file__).parent
STORED = "G[0,1.5](valid -> norm(p[:] - goal[:]) >= 0.5) & F(p[0] - prev(p[0]) >= 1)"


def in_a_process(*arguments):
    command = [sys.executable, HERE / "processes.py", *arguments]
    run = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_the_declarations_agree_with_the_header_in_jaxlib():
    from veriltl._jax.custom_call import _ffi

    folders = [f"-I{_ffi.include_dir()}", f"-I{HERE.parents[1] / 'bindings'}"]
    command = ["c++", "-fsyntax-only", "-fpermissive", "-x", "c++", *folders, HERE / "abi.c"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr


@pytest.mark.parametrize("route", ["custom call", "callback"])
@pytest.mark.parametrize("check", ["one_cpu", "devices"])
def test_in_another_setting(check, route):
    assert in_a_process(check, route) == ""


def test_an_export_of_any_batch_and_length_loads_in_a_new_process(tmp_path):
    pytest.importorskip("flatbuffers")
    paths = jax.ShapeDtypeStruct(export.symbolic_shape("batch, time, 2"), np.float32)
    program = export.export(jax.jit(loss))(paths, np.float32(0.5))
    (tmp_path / "program").write_bytes(program.serialize())
    close(json.loads(in_a_process("load", tmp_path / "program")), loss(PATHS[:3, :5], 0.5))


@pytest.mark.parametrize("every_step", [False, True])
def test_an_export_can_be_differentiated(every_step):
    def function(paths):
        return loss(paths, 0.5, every_step=every_step).sum()

    paths = jax.ShapeDtypeStruct(export.symbolic_shape("batch, time, 2"), np.float32)
    program = export.export(jax.jit(function))(paths)
    for each in (PATHS, PATHS[:1, :1]):
        close(jax.grad(program.call)(each), jax.grad(function)(each))


def stored_operands():
    """The signals, lengths, times, gamma and weights of program_1.bin."""
    valid, goal = np.float32(PATHS[..., 0] < 1), np.float32([[[0.25, 0.5]]])
    times = np.float32([[0, 0.5, 1.5, 2, 2.5, 4]])
    lengths = np.int32([6, 5, 4, 3, 6, 6, 2, 4])
    return valid, PATHS, goal, lengths, times, np.float32([0.1]), PATHS[..., 1]


def call_stored(program, operands):
    from jax.extend.core import Primitive
    from jax.interpreters import mlir

    from veriltl._jax.custom_call import _ffi

    def lower(ctx, *values):
        attributes = {"program": mlir.ir.StringAttr.get(program)}
        return _ffi.ffi_lowering("veriltl", backend_config=attributes)(ctx, *values)

    call = Primitive("stored")
    call.multiple_results = True
    call.def_abstract_eval(lambda valid, paths, *_: [valid, paths])
    mlir.register_lowering(call, lower)
    return jax.block_until_ready(jax.jit(call.bind)(*operands))


def test_a_stored_program_keeps_its_meaning():
    """JAX reads its own exports for some months only, so this stores just the call's attribute."""
    valid, paths, goal, lengths, times, _, weights = operands = stored_operands()
    options = {"lengths": lengths, "times": times, "given": "valid", "every_step": True}

    def function(p):
        return tl.jax.loss(STORED, {"valid": valid, "p": p, "goal": goal}, gamma=0.1, **options)

    scores, gradient = call_stored((HERE / "program_1.bin").read_bytes(), operands)
    expected, pull_back = jax.vjp(function, paths)
    close(scores, expected)
    close(gradient, *pull_back(weights))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda program, operands: (b"\3" + program[1:], operands), "needs a newer veriltl"),
        (lambda program, operands: (program[:200], operands), "does not fit"),
        (lambda program, operands: (program, operands[:-1]), "does not fit"),
        (lambda program, operands: (program, [*operands[:-1], jnp.ones(3)]), "does not fit"),
    ],
)
def test_a_program_that_does_not_fit_is_refused(change, message):
    with pytest.raises((RuntimeError, ValueError), match=message):
        call_stored(*change((HERE / "program_1.bin").read_bytes(), stored_operands()))


def test_a_symbolic_subscript_is_refused():
    shape = jax.ShapeDtypeStruct(export.symbolic_shape("5, agents"), np.float32)
    with pytest.raises(ValueError, match="only the batch and time may be symbolic"):
        export.export(jax.jit(lambda x: tl.jax.holds("forall i: G(x[i] >= 0)", {"x": x})))(shape)


def test_the_code_does_not_grow_with_the_formula():
    def operations(count):
        points = np.random.default_rng(0).random((count, 2))
        spec = " & ".join(f"G(norm(x - {a}, y - {b}) >= 0.05)" for a, b in points)
        gradient = jax.grad(lambda p: tl.jax.loss(spec, tl.columns(p, "x y")).sum())
        return jax.jit(gradient).lower(PATHS).as_text().count("stablehlo.")

    assert operations(300) == operations(2)
