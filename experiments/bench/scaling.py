"""`tl.loss` against itself: larger inputs, wider windows, and calls that need no gradient."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial, reduce

import veriltl as tl
from experiments.bench.measure import Call, peak_memory, take_turns
from experiments.bench.workloads import (
    COMPOUND,
    DOUBLE_LOOP,
    GAMMA,
    Workload,
    paths,
    training_step,
    verified,
)


@dataclass(frozen=True)
class Run:
    """One call: `mode` is "train" (forward and backward), "loss" (forward) or "holds"."""

    workload: Workload
    steps: int
    batch: int
    gamma: float = GAMMA
    mode: str = "train"

    def call(self) -> Call:
        formula, signals = (
            self.workload.formula,
            self.workload.measure(paths(self.steps, self.batch)),
        )
        loss = verified(formula, self.gamma)
        if self.mode == "train":
            return training_step(loss, signals)
        return (
            partial(loss, signals) if self.mode == "loss" else partial(tl.holds, formula, signals)
        )


@dataclass(frozen=True)
class Ratio:
    """The cost of a changed run over that of the first, and the most that it may be."""

    change: str
    time: float
    memory: float | None
    target: float | None


def _over_y(formula: tl.Formula) -> Workload:
    return replace(COMPOUND, formula=formula, distances={})


def _clauses(count: int) -> Workload:
    y = tl.signal("y")
    parts = (
        tl.always(tl.implies(y <= k / count, tl.eventually(y >= k / count))) for k in range(count)
    )
    return _over_y(reduce(operator.and_, parts))


def _window(operator_name: str, width: int) -> Run:
    return Run(_over_y(tl.parse(f"G({operator_name}[0,{width}](y <= 0.5))")), 10_000, 1)


def _memory(run: Run) -> int:
    return peak_memory(Run(COMPOUND, 10, 1).call, run.call)


def ratios(rounds: int) -> Iterator[Ratio]:
    """Each comparison in turn. Memory is measured where the runs are large enough to show it."""
    loop, big = partial(Run, DOUBLE_LOOP), Run(COMPOUND, 1000, 256)
    for change, first, second, target, with_memory in (
        ("Double loop, 1,000 to 10,000 steps", loop(1000, 1), loop(10_000, 1), 12, False),
        ("the same with a batch of 256", loop(1000, 256), loop(10_000, 256), 12, True),
        ("Double loop, 10,000 to 100,000 steps", loop(10_000, 1), loop(100_000, 1), 12, True),
        ("Compound, batch 256 to 2,560", big, replace(big, batch=2560), 12, True),
        ("20 to 200 clauses", Run(_clauses(20), 1000, 8), Run(_clauses(200), 1000, 8), 12, True),
        ("`G` window, width 10 to 1,000", _window("G", 10), _window("G", 1000), 4, False),
        ("`F` window, width 10 to 1,000", _window("F", 10), _window("F", 1000), 4, False),
        ("Compound, gamma 0.005 to 1e-5", big, replace(big, gamma=1e-5), None, False),
        ("Compound, loss without a gradient", big, replace(big, mode="loss"), None, False),
        ("Compound, `tl.holds`", big, replace(big, mode="holds"), None, False),
    ):
        times = take_turns({"first": first.call(), "second": second.call()}, rounds)
        memory = _memory(second) / _memory(first) if with_memory else None
        yield Ratio(change, times["second"] / times["first"], memory, target)


def working_memory() -> dict[int, int]:
    """For Compound at 1,000 steps and each batch, the peak bytes beyond one gradient."""
    runs = [Run(COMPOUND, 1000, batch) for batch in (256, 2560, 25_600)]
    return {run.batch: _memory(run) - 4 * COMPOUND.atoms * run.steps * run.batch for run in runs}
