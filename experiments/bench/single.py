"""Calls on one trace or a few, which another version of veriltl can be timed on too.

Run as a module, it reads the name of a call from each line, and prints the seconds that it takes.
"""

import os
import statistics
import subprocess
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from experiments.bench.measure import on_cores, take_turns
from experiments.bench.scaling import Run
from experiments.bench.workloads import COMPOUND, DOUBLE_LOOP, RESPONSE, UNTIL, pairwise


def _runs() -> dict[str, Run]:
    rules, papers = pairwise(), (COMPOUND, UNTIL, DOUBLE_LOOP)
    runs = [Run(workload, 100, batch) for workload in papers for batch in (1, 32)]
    runs += [Run(rules, 2000, 1, mode=mode) for mode in ("holds", "train")]
    runs += [Run(workload, 10**6, 1, mode="holds") for workload in (COMPOUND, UNTIL, RESPONSE)]
    what = {"holds": "verdict", "train": "loss and gradient"}
    return {
        f"{run.workload.name} | {run.steps:,}, {run.batch} | {what[run.mode]}": run for run in runs
    }


def _serve() -> None:
    calls = {name: run.call() for name, run in _runs().items()}
    with on_cores(1):
        for name in map(str.strip, sys.stdin):
            print(take_turns({name: calls[name]}, 1)[name], flush=True)


def _start(folder: Path | None) -> subprocess.Popen[str]:
    path = [*([folder.resolve()] if folder else []), *sys.path]
    return subprocess.Popen(
        [sys.executable, "-m", __name__],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, path))},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _turn(worker: subprocess.Popen[str], name: str) -> float:
    assert worker.stdin
    assert worker.stdout
    print(name, file=worker.stdin, flush=True)
    if not (answer := worker.stdout.readline()):
        raise RuntimeError(f"the process that was to time {name} has stopped")
    return float(answer)


def measure(rounds: int, folders: Sequence[Path | None]) -> dict[str, list[float]]:
    """The median seconds of each call, with the package `veriltl` from each folder.

    None stands for this package. Each version has a process of its own, and they take turns.
    """
    medians = {}
    with ExitStack() as stack:
        workers = [stack.enter_context(_start(folder)) for folder in folders]
        for name in _runs():
            turns = [[_turn(worker, name) for worker in workers] for _ in range(rounds)]
            medians[name] = [statistics.median(times) for times in zip(*turns, strict=True)]
    return medians


if __name__ == "__main__":
    _serve()
