"""veriltl against itself: other settings, larger inputs, wider windows and more threads."""

import itertools
import operator
import os
import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any

import torch

import veriltl as tl
from experiments.bench.measure import Call, first_call, on_cores, take_turns
from experiments.bench.workloads import (
    COMPOUND,
    DOUBLE_LOOP,
    DRIVING,
    GAMMA,
    RESPONSE,
    UNTIL,
    Signals,
    Workload,
    training_step,
    uniform,
    verified,
)


@dataclass(frozen=True)
class Run:
    """One call. `mode` is "train" (forward and backward), "loss" (forward) or "holds"."""

    workload: Workload
    steps: int
    batch: int
    gamma: float = GAMMA
    mode: str = "train"
    semantics: str = "trainable"
    padded: bool = False
    stamped: bool = False

    def call(self) -> Call:
        formula, signals = self.workload.formula, self.workload.signals(self.steps, self.batch)
        if self.mode == "holds":
            return partial(tl.holds, formula, signals)
        generator = torch.Generator().manual_seed(1)
        options: dict[str, Any] = {"semantics": self.semantics}
        if self.padded:
            ends = self.steps // 2, self.steps + 1
            options["lengths"] = torch.randint(*ends, (self.batch,), generator=generator)
        if self.stamped:
            gaps = 0.5 + torch.rand(self.steps, generator=generator, dtype=torch.float64)
            options["times"] = gaps.cumsum(0)
        loss = verified(formula, self.gamma, **options)
        return training_step(loss, signals) if self.mode == "train" else partial(loss, signals)


@dataclass(frozen=True)
class Ratio:
    """The cost of a changed run over that of the first."""

    change: str
    time: float
    memory: float | None


SETTINGS: dict[str, dict[str, Any]] = {
    "gamma 1e-5": {"gamma": 1e-5},
    "robustness": {"semantics": "robustness"},
    "padded": {"padded": True},
    "no gradient": {"mode": "loss"},
    "`tl.holds`": {"mode": "holds"},
}
TWO_THREADS, CONTROL = "two threads", "control"
LARGE_RUNS = [
    *(Run(workload, 1000, 256) for workload in (COMPOUND, UNTIL, DOUBLE_LOOP, RESPONSE)),
    Run(DRIVING, 20, 24_576),
]


def settings(run: Run, rounds: int) -> dict[str, float]:
    """The time with each setting over that without it."""
    calls = {name: replace(run, **change).call() for name, change in SETTINGS.items()}
    plain = run.call()
    with on_cores(1):
        times = take_turns({"plain": plain, **calls}, rounds)
    found = {name: times[name] / times["plain"] for name in SETTINGS}
    if len(os.sched_getaffinity(0)) > 1:

        def on_threads(count: int) -> object:
            torch.set_num_threads(count)
            return plain()

        with on_cores(2), ThreadPoolExecutor(1) as helper:
            threaded = {str(n): partial(on_threads, n) for n in (1, 2)}
            times = take_turns(threaded | _products(helper), rounds)
        found[TWO_THREADS] = times["2"] / times["1"]
        found[CONTROL] = times["side by side"] / times["in turn"]
    return found


def _products(helper: ThreadPoolExecutor) -> dict[str, Call]:
    """Two matrix products that share nothing, which show what the second core is worth just now."""
    first, second = torch.ones(2, 600, 600)

    def product(matrix: torch.Tensor) -> object:
        torch.set_num_threads(1)
        return matrix @ matrix

    def side_by_side() -> object:
        other = helper.submit(product, second)
        return product(first), other.result()

    return {"in turn": lambda: (product(first), product(second)), "side by side": side_by_side}


def _over_y(formula: tl.Formula) -> Workload:
    return Workload("", formula, partial(uniform, ["y"]))


def _clauses(count: int) -> Run:
    y = tl.signal("y")
    parts = (
        tl.always(tl.implies(y <= k / count, tl.eventually(y >= k / count))) for k in range(count)
    )
    return Run(_over_y(reduce(operator.and_, parts)), 1000, 8)


def _window(width: int, steps: int = 10_000, stamped: bool = False) -> Run:
    return Run(_over_y(tl.parse(f"G F[0,{width}] y <= 0.5")), steps, 1, stamped=stamped)


def _memory(run: Run) -> int:
    return first_call(Run(COMPOUND, 10, 1).call, run.call).memory


def ratios(rounds: int) -> Iterator[Ratio]:
    """Each comparison in turn. Memory is measured where the runs are large enough to show it."""
    loop, compound = partial(Run, DOUBLE_LOOP), partial(Run, COMPOUND, 1000)
    timed = partial(_window, stamped=True)
    for change, first, second, with_memory in (
        ("Double loop, 1,000 to 10,000 steps", loop(1000, 256), loop(10_000, 256), True),
        ("the same for one trace, 10,000 to 100,000", loop(10_000, 1), loop(100_000, 1), True),
        ("Compound, batch 256 to 2,560", compound(256), compound(2560), True),
        ("20 to 200 clauses", _clauses(20), _clauses(200), True),
        ("window of steps, width 10 to 1,000", _window(10), _window(1000), False),
        ("window of steps to one over stamps, width 100", _window(100), timed(100), False),
        ("window over stamps, width 10 to 100", timed(10), timed(100), False),
        ("window over stamps, width 10 to 1,000", timed(10), timed(1000), False),
        ("window over stamps, 10,000 to 100,000 steps", timed(100), timed(100, 100_000), False),
    ):
        times = take_turns({"first": first.call(), "second": second.call()}, rounds)
        memory = _memory(second) / _memory(first) if with_memory else None
        yield Ratio(change, times["second"] / times["first"], memory)


def _premises(count: int, given: bool) -> tuple[tl.Formula, Signals, list[str]]:
    """So many rules, each with a premise of its own that is data."""
    names, y = [f"p{k}" for k in range(count)], tl.signal("y")
    rules = tl.all_of(tl.always(tl.implies(tl.signal(name), y <= 0.5)) for name in names)
    signals = uniform([*names, "y"], 10, 1)
    signals["y"].requires_grad_()
    return rules, signals, names if given else []


def _first_pass(count: int, given: bool) -> Call:
    rules, signals, names = _premises(count, given)

    def call() -> object:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return torch.autograd.grad(tl.loss(rules, signals, given=names).sum(), signals["y"])

    return call


def _cycle(count: int) -> Call:
    y, signals = tl.signal("y"), uniform(["y"], 100, 1)
    formulas = [
        tl.always(tl.implies(y <= k / count, tl.eventually(y >= 0.5))) for k in range(count)
    ]
    for formula in formulas:
        tl.loss(formula, signals)
    following = itertools.cycle(formulas)
    return lambda: tl.loss(next(following), signals)


def _annealed() -> Call:
    run, gammas = _clauses(200), (GAMMA * (1 + k / 1e6) for k in itertools.count())
    formula, signals = run.workload.formula, run.workload.signals(run.steps, run.batch)
    return training_step(lambda each: tl.loss(formula, each, gamma=next(gammas)), signals)


def overheads(rounds: int) -> Iterator[Ratio]:
    """The work around the kernels: first calls, and what the caches save."""
    for change, given in (("premises that are data", False), ("names in `given`", True)):
        few, many = (
            first_call(partial(_first_pass, 2, given), partial(_first_pass, count, given))
            for count in (1000, 10_000)
        )
        yield Ratio(f"first call, 1,000 to 10,000 {change}", many.seconds / few.seconds, None)
    for change, first, second in (
        ("a call, among 100 to 2,000 formulas in turn", _cycle(100), _cycle(2000)),
        ("200 clauses, one gamma to a new one each call", _clauses(200).call(), _annealed()),
    ):
        times = take_turns({"first": first, "second": second}, rounds)
        yield Ratio(change, times["second"] / times["first"], None)


def working_memory() -> dict[int, int]:
    """For Compound at 1,000 steps and each batch, the peak bytes beyond one gradient."""
    signals = len(COMPOUND.signals(1, 1))
    runs = [Run(COMPOUND, 1000, batch) for batch in (256, 2560, 25_600)]
    return {run.batch: _memory(run) - 4 * signals * run.steps * run.batch for run in runs}
