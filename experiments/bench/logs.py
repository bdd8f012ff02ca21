"""From a DataFrame of many cases to verdicts, beside the time that pandas takes to sort it."""

import statistics
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import veriltl.numpy
from experiments.bench.measure import first_call
from veriltl import traces

RULE = 'G(activity == "order" -> F[0,2h] activity == "ship") & G(level < 99.9)'
ORDERS = "by case and time", "by time", "shuffled"
_ACTIVITIES = "order", "pay", "pack", "ship", "call"
_HEADING = "rows, cases", "rows come", "pandas sorts", "verdicts", "ratio", "memory a row"


def event_log(rows: int, order: str) -> pd.DataFrame:
    """A hundred rows a case on average, and one case 1,000 times as long as the median."""
    random = np.random.default_rng(0)
    weights = random.lognormal(0, 0.5, rows // 100)
    weights[len(weights) // 2] = 1000 * np.median(weights)
    lengths = np.diff(np.round(np.cumsum(weights) * rows / weights.sum()), prepend=0).astype(int)
    case = np.repeat(np.arange(len(lengths)), lengths)
    elapsed = np.cumsum(random.integers(0, 600_000, rows))
    begins = random.integers(0, 10**10, len(lengths)) - elapsed[np.cumsum(lengths) - lengths]
    table = pd.DataFrame(
        {
            "case": case,
            "time": np.datetime64("2026-01-01", "ms") + elapsed + begins[case],
            "activity": pd.Series(_ACTIVITIES).array.take(random.integers(0, 5, rows)),
            "level": random.uniform(0, 100, rows),
        }
    )
    if order == "by time":
        return table.sort_values("time", kind="stable", ignore_index=True)
    return table.sample(frac=1, random_state=0, ignore_index=True) if order == "shuffled" else table


def verdicts(table: pd.DataFrame) -> Any:
    """All the work that is timed."""
    return veriltl.numpy.holds(RULE, traces(table, by="case", times="time"))


def _seconds(function: Callable[[], Any]) -> float:
    start = time.process_time()
    function()
    return time.process_time() - start


def _call(rows: int, order: str) -> Callable[[], Any]:
    return partial(verdicts, event_log(rows, order))


def measure(
    rounds: int, sizes: Sequence[int] = (10**6, 10**7)
) -> tuple[Sequence[str], list[list[str]]]:
    """The heading and the rows of the table. Times are medians of CPU time, over all threads."""
    found = []
    for rows in sizes:
        for order in ORDERS:
            table = event_log(rows, order)
            calls = partial(table.sort_values, ["case", "time"]), partial(verdicts, table)
            turns = [[_seconds(call) for call in calls] for _ in range(rounds)]
            sort, ours = (statistics.median(each) for each in zip(*turns, strict=True))
            times = f"{sort:.2f} s", f"{ours:.2f} s", f"{ours / sort:.2f}"
            del table, calls
            cost = first_call(partial(_call, 20_000, order), partial(_call, rows, order))
            memory = f"{cost.memory / rows:.0f} bytes"
            found.append([f"{rows:,}, {rows // 100:,}", order, *times, memory])
    return _HEADING, found
