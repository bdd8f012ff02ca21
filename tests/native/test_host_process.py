"""veriltl inside someone else's process. Each scenario of host/ gets a process of its own."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from host.raw import LARGE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the scenarios read /proc")


def run(script, *arguments, **environment):
    return subprocess.run(
        [sys.executable, Path(__file__).parent / "host" / f"{script}.py", *arguments],
        env=os.environ | {"OMP_NUM_THREADS": "1"} | environment,
        capture_output=True,
        text=True,
        timeout=600,  # only so that a deadlock fails
    )


@pytest.mark.parametrize(
    ("script", "scenario"),
    [
        ("concurrency", "eight_threads"),
        ("concurrency", "first_caller_exits"),
        ("concurrency", "only_large_calls_start_threads"),
        ("concurrency", "small_call_passes_a_large_one"),
        ("concurrency", "gil_is_released"),
        ("concurrency", "fork_during_a_call"),
        ("concurrency", "exit_during_a_call"),
        ("concurrency", "ctrl_c"),
        ("concurrency", "many_terms_on_a_small_stack"),
        ("training", "ctrl_c_in_training"),
        pytest.param("training", "threads_and_workers", marks=pytest.mark.slow),
        pytest.param("training", "large_inputs", marks=pytest.mark.slow),
        pytest.param("training", "flat_memory", marks=pytest.mark.slow),
        pytest.param("memory", "full_caches_stop_growing", marks=pytest.mark.slow),
        ("memory", "batch_takes_no_memory"),
        ("memory", "huge_call_gives_memory_back"),
        ("memory", "refusal_under_a_cap"),
        ("memory", "long_rows_under_a_cap"),
        ("memory", "large_formula_under_a_cap"),
        ("memory", "long_queue_under_a_cap"),
        ("memory", "no_room_for_a_thread"),
        ("memory", "first_call_under_a_cap"),
    ],
)
def test_scenario(script, scenario):
    result = run(script, scenario)
    assert (result.returncode, result.stdout) == (0, "done\n"), result.stderr


@pytest.mark.slow
@pytest.mark.parametrize("formula", LARGE)
def test_no_cap_on_memory_aborts_the_process(formula):
    result = run("memory", "no_cap_aborts", formula)
    assert (result.returncode, result.stdout) == (0, "done\n"), result.stderr


def test_faulthandler_still_reports_a_stack_overflow():
    """Its report needs both its handler and its alternate stack."""
    result = run("concurrency", "overflow_the_stack")
    assert result.returncode == -signal.SIGSEGV
    assert "Fatal Python error: Segmentation fault" in result.stderr
    assert "in overflow_the_stack" in result.stderr


def test_ocaml_settings_in_the_environment_are_ignored():
    result = run("concurrency", "first_caller_exits", OCAMLRUNPARAM="v=0xfff,h=4000G,s=4000G")
    assert (result.returncode, result.stdout, result.stderr) == (0, "done\n", "")
