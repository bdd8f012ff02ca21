"""Calls on one trace or a few, which another version of veriltl can be timed on too.

Run as a module, it prints the seconds that each takes as JSON.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from experiments.bench.measure import on_cores, take_turns
from experiments.bench.scaling import Run
from experiments.bench.workloads import COMPOUND, DOUBLE_LOOP, RESPONSE, UNTIL, pairwise


def measure(rounds: int) -> dict[str, float]:
    """The median seconds of each call, in this process."""
    rules, papers = pairwise(), (COMPOUND, UNTIL, DOUBLE_LOOP)
    runs = [Run(workload, 100, batch) for workload in papers for batch in (1, 32)]
    runs += [Run(rules, 2000, 1, mode=mode) for mode in ("holds", "train")]
    runs += [Run(workload, 10**6, 1, mode="holds") for workload in (COMPOUND, UNTIL, RESPONSE)]
    what = {"holds": "verdict", "train": "loss and gradient"}
    calls = {
        f"{run.workload.name} | {run.steps:,}, {run.batch} | {what[run.mode]}": run.call()
        for run in runs
    }
    with on_cores(1):
        return take_turns(calls, rounds)


def measure_apart(rounds: int, folder: Path | None) -> dict[str, float]:
    """The same in a new process, with the package `veriltl` from `folder` if one is given."""
    path = [*([folder.resolve()] if folder else []), *sys.path]
    output = subprocess.check_output(
        [sys.executable, "-m", __name__, str(rounds)],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, path))},
    )
    times: dict[str, float] = json.loads(output)
    return times


if __name__ == "__main__":
    print(json.dumps(measure(int(sys.argv[1]))))
