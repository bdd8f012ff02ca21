"""`torch.export`, and the programs that earlier releases exported."""

import subprocess
import sys
from pathlib import Path

import pytest
import torch
from programs import LENGTHS, PATHS, TIMES, Chances, Clocks, Steps, results
from torch.testing import assert_close

import veriltl as tl
import veriltl.torch

STORED = Path(__file__).with_name("stored")
NEWER_FILE = pytest.mark.skipif(torch.__version__ < "2.16", reason="a newer torch wrote the file")


@pytest.mark.parametrize(
    ("release", "module"),
    [("8060c76", Steps), ("009e429", Clocks), pytest.param("1e8073d", Chances, marks=NEWER_FILE)],
)
def test_a_program_of_an_earlier_release_gives_what_it_gave(release, module):
    expected = torch.load(STORED / f"{release}.pt")
    assert_close(results(torch.export.load(STORED / f"{release}.pt2").module()), expected)
    assert_close(results(module()), expected)


def test_a_saved_program_loads_after_one_import(tmp_path):
    program = torch.export.export(Clocks(), (PATHS, LENGTHS, TIMES))
    torch.export.save(program, tmp_path / "program.pt2")
    torch.save((PATHS, LENGTHS, TIMES), tmp_path / "inputs.pt")
    script = """
import torch, veriltl.torch
torch.save(torch.export.load("program.pt2").module()(*torch.load("inputs.pt")), "outputs.pt")
"""
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True)
    assert_close(torch.load(tmp_path / "outputs.pt"), Clocks()(PATHS, LENGTHS, TIMES))


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("dtype", [torch.float32, torch.float16, torch.int64])
def test_the_batch_and_the_steps_may_be_of_any_size(dtype, strict):
    class Margin(torch.nn.Module):
        def forward(self, paths, lengths):
            signals = {**tl.columns(paths, "x y"), "limit": 0.5}
            return veriltl.torch.robustness("G(F[0,2](x + y >= limit))", signals, lengths=lengths)

    batch, steps = torch.export.Dim("batch"), torch.export.Dim("steps")
    shapes = {0: batch, 1: steps}, {0: batch}
    inputs = (4 * PATHS).to(dtype), LENGTHS
    program = torch.export.export(Margin(), inputs, dynamic_shapes=shapes, strict=strict)
    larger = inputs[0].repeat(5, 3, 1), LENGTHS.repeat(5) * 3
    assert_close(program.module()(*larger), Margin()(*larger))
