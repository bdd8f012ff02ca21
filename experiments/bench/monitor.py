"""The online monitor, beside those of rtamt, Reelay and sentil, and beside its own younger self.

Every contender is called from Python at each step, with inputs that are already in its own form,
and its robustness is read. The peers hold one trace each, so a batch is a list of their monitors.
Those are slow to make, so they take only the first traces of a batch, which spares their caches.
"""

import copy
import importlib.util
import itertools
import statistics
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

import veriltl as tl
import veriltl.numpy

Values = npt.NDArray[np.float64]
Steps = Iterator[Any]
"""Takes a step at each `next`, and gives the robustness. Its inputs repeat without end."""

_HEADING = "formula", "measure", "veriltl", "against", "ratio"
_PEER_TRACES = 64
_PERIOD = 97
"""The steps after which the inputs repeat."""


class Rule(NamedTuple):
    """A formula about the past, which is what all the peers take, as each spells it."""

    veriltl: str
    rtamt: str
    reelay: str
    sentil: str


RULES = (
    Rule(
        "H[0,30](x > 0.5)",
        "historically[0:30](x > 0.5)",
        "historically[0:30]{x > 0.5}",
        "historically[0,30](x > 0.5)",
    ),
    Rule(
        "(x > 0.5) S (y > 0)",
        "(x > 0.5) since (y > 0)",
        "{x > 0.5} since {y > 0.0}",
        "(x > 0.5) since (y > 0)",
    ),
    Rule(
        "H(x > 0.5 -> O[0,30](y > 0))",
        "historically((x > 0.5) implies (once[0:30](y > 0)))",
        "historically({x > 0.5} -> once[0:30]{y > 0.0})",
        "historically((x > 0.5) implies once[0,30](y > 0))",
    ),
)
LONG_RUNS = (
    "G(x > 0.5 -> F[0,30](y > 0))",
    "G(x > 0.5 -> F(y > 0))",
    "F(x > 1 & F(y > 1)) & G(x < 9)",
    "(x > -9) U (y > 9)",
)


def inputs(batch: int) -> Values:
    """The values of x and y, (step, 2, batch)."""
    return np.random.default_rng(0).normal(size=(_PERIOD, 2, batch))


def _rows(values: Values) -> list[dict[str, Any]]:
    return [
        {"x": x, "y": y} for x, y in (values[..., 0].tolist() if values.shape[2] == 1 else values)
    ]


def _stepping(monitor: Any, values: Values) -> Steps:
    return (monitor.step(row).robustness for row in itertools.cycle(_rows(values)))


def with_numpy(rule: Rule, values: Values) -> Steps:
    return _stepping(veriltl.numpy.Monitor(rule.veriltl, start=-1), values)


def with_torch(rule: Rule, values: Values) -> Steps:
    return _stepping(tl.Monitor(rule.veriltl, start=-1), values)


def with_rtamt(rule: Rule, values: Values) -> Steps:
    monitor = importlib.import_module("rtamt").StlDiscreteTimeSpecification()
    for name in "xy":
        monitor.declare_var(name, "float")
    monitor.spec = rule.rtamt
    monitor.parse()
    rows = [[item for item in row.items() if item[0] in rule.veriltl] for row in _rows(values)]
    return (monitor.update(step, row) for step, row in enumerate(itertools.cycle(rows)))


def _rows_by_trace(rule: Rule, values: Values) -> Iterator[list[dict[str, float]]]:
    names = [name for name in "xy" if name in rule.veriltl]
    steps = values.transpose(0, 2, 1).tolist()
    return itertools.cycle([[dict(zip(names, xy, strict=False)) for xy in step] for step in steps])


def with_reelay(rule: Rule, values: Values) -> Steps:
    make = importlib.import_module("reelay").discrete_timed_monitor
    updates = [make(rule.reelay, "robustness", condense=False).update for _ in values.T]
    return (
        [update(row)["value"] for update, row in zip(updates, rows, strict=True)]
        for rows in _rows_by_trace(rule, values)
    )


def with_sentil(rule: Rule, values: Values) -> Steps:
    make = importlib.import_module("sentil").OnlineMonitor
    updates = [make(rule.sentil).update for _ in values.T]
    return (
        [update(stamp, row).value for update, row in zip(updates, rows, strict=True)]
        for stamp, rows in zip(itertools.count(0.0), _rows_by_trace(rule, values))
    )


def _seconds(contenders: Mapping[str, Steps], steps: int, rounds: int) -> dict[str, float]:
    """The median CPU time of a step, over rounds in which each contender takes so many."""
    times: dict[str, list[float]] = {name: [] for name in contenders}
    for _ in range(rounds):
        for name, contender in contenders.items():
            start = time.process_time()
            for _ in itertools.islice(contender, steps):
                pass
            times[name].append((time.process_time() - start) / steps)
    return {name: statistics.median(each) for name, each in times.items()}


def race(
    rule: Rule,
    makers: Mapping[str, Callable[[Rule, Values], Steps]],
    batch: int,
    steps: int,
    rounds: int,
) -> dict[str, float]:
    """Seconds for each trace and step, after 40 steps in which all must agree with the first."""
    values, first = inputs(batch), next(iter(makers))
    traces = {name: batch if name == first else min(batch, _PEER_TRACES) for name in makers}
    contenders = {name: make(rule, values[..., : traces[name]]) for name, make in makers.items()}
    for step in range(40):
        found = {name: np.asarray(next(each)).ravel() for name, each in contenders.items()}
        for name, each in found.items():
            if not np.array_equal(each, found[first][: traces[name]]):
                raise AssertionError(f"{name} differs on {rule.veriltl} at step {step}")
    times = _seconds(contenders, steps, rounds)
    return {name: each / traces[name] for name, each in times.items()}


def ageing(spec: str, young: int, old: int, rounds: int) -> tuple[list[float], list[int]]:
    """At each of two ages, the seconds of a step, and the most bytes in the saved state."""
    monitor, values = veriltl.numpy.Monitor(spec), inputs(1)
    steps, branches, sizes = _stepping(monitor, values), {}, []
    for age in young, old:
        for _ in itertools.islice(steps, age - int(monitor.steps)):
            pass
        branches[str(age)] = _stepping(copy.copy(monitor), values)
        sizes.append(
            max(len(monitor.__getstate__()["traces"]) for _ in itertools.islice(steps, _PERIOD))
        )
    return [*_seconds(branches, 2 * _PERIOD, rounds).values()], sizes


def _time(seconds: float) -> str:
    return f"{seconds * 1e9:.0f} ns" if seconds < 1e-6 else f"{seconds * 1e6:.1f} µs"


def measure(
    rounds: int, batch: int = 4096, ages: tuple[int, int] = (1000, 10**6)
) -> tuple[Sequence[str], list[list[str]]]:
    """The heading and the rows of the table. A ratio is the other's figure over veriltl's."""
    rows = []

    def add(spec: str, what: str, ours: float, other: str, theirs: float) -> None:
        against = f"{other}, {_time(theirs)}"
        rows.append([f"`{spec}`", what, _time(ours), against, f"{theirs / ours:.2f}"])

    for rule in RULES:
        alone = {"NumPy": with_numpy, "torch": with_torch, "rtamt": with_rtamt}
        found = race(rule, alone, 1, 500, rounds)
        for front in "NumPy", "torch":
            add(rule.veriltl, f"one trace, {front}", found[front], "rtamt", found["rtamt"])
    for rule in RULES:
        peers = {"Reelay": with_reelay, "sentil": with_sentil}
        peers = {
            name: make for name, make in peers.items() if importlib.util.find_spec(name.lower())
        }
        found = race(rule, {"NumPy": with_numpy, **peers}, batch, 2 * 31, rounds)
        for peer in peers:
            add(rule.veriltl, f"each of {batch:,} traces", found["NumPy"], peer, found[peer])
    for spec in LONG_RUNS:
        (young, old), (small, large) = ageing(spec, *ages, rounds)
        first, last = (f"step {age:,}" for age in ages)
        add(spec, first, young, last, old)
        against = f"{last}, {large:,} bytes"
        rows.append(
            [f"`{spec}`", f"state at {first}", f"{small:,} bytes", against, f"{large / small:.2f}"]
        )
    return _HEADING, rows
