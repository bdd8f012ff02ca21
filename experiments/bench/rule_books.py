"""Many small rules in one call, beside a call for each."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable, Sequence
from functools import partial

import torch
from torch import Tensor

import veriltl as tl

_HEADING = "rules", "steps, batch", "task", "a call each", "one call", "ratio"
_SIGNALS = "abcdefgh"
_PATTERNS = (
    "G({x} <= {c})",
    "F[0,{d}]({x} >= {c})",
    "G({x} >= {c} -> F[0,{d}] {y} <= {c})",
    "{x} <= {c} U {y} >= {c}",
)

Signals = dict[str, Tensor]


def rule_book(count: int) -> dict[str, str]:
    """Bounds, deadlines, responses and untils over eight signals. No two share a comparison."""
    return {
        f"rule {i}": _PATTERNS[i % 4].format(
            x=_SIGNALS[i // 4 % 8],
            y=_SIGNALS[(i // 4 + 3) % 8],
            c=0.5 + i / (2 * count),
            d=2 + i % 7,
        )
        for i in range(count)
    }


def verdicts(book: dict[str, str], signals: Signals, together: bool) -> list[Tensor]:
    """Each rule's verdicts."""
    if together:
        return list(tl.holds(book, signals).values())
    return [tl.holds(rule, signals) for rule in book.values()]


def losses(book: dict[str, str], signals: Signals, together: bool) -> Sequence[Tensor]:
    """The gradient of the sum of the rules' losses."""
    if together:
        found = list(tl.loss(book, signals).values())
    else:
        found = [tl.loss(rule, signals) for rule in book.values()]
    return torch.autograd.grad(torch.stack(found).sum(), list(signals.values()))


def margins(book: dict[str, str], signals: Signals, together: bool) -> Sequence[Tensor]:
    """The gradient of a penalty on each rule's robustness, which gives each its own weight."""
    if together:
        found = list(tl.robustness(book, signals, gamma=0.05).values())
    else:
        found = [tl.robustness(rule, signals, gamma=0.05) for rule in book.values()]
    return torch.autograd.grad(torch.stack(found).neg().relu().sum(), list(signals.values()))


_TASKS = {"verdicts": verdicts, "loss and gradient": losses, "margin and gradient": margins}


def _seconds(call: Callable[[], object]) -> float:
    start = time.process_time()
    call()
    return time.process_time() - start


def measure(
    rounds: int,
    count: int = 200,
    cells: Sequence[tuple[int, int]] = ((50, 1), (50, 32), (50, 1024)),
) -> tuple[Sequence[str], list[list[str]]]:
    """The heading and the rows of the table. Times are medians of CPU time, over all threads."""
    book, generator, rows = rule_book(count), torch.Generator().manual_seed(0), []
    for steps, batch in cells:
        values = torch.rand(len(_SIGNALS), batch, steps, generator=generator)
        signals = {name: x.requires_grad_() for name, x in zip(_SIGNALS, values, strict=True)}
        for name, task in _TASKS.items():
            calls = [partial(task, book, signals, together) for together in (False, True)]
            torch.testing.assert_close(calls[1](), calls[0](), rtol=1e-3, atol=1e-4)
            turns = [[_seconds(call) for call in calls] for _ in range(rounds)]
            apart, ours = (statistics.median(each) for each in zip(*turns, strict=True))
            times = f"{apart * 1e3:.2f} ms", f"{ours * 1e3:.2f} ms", f"{ours / apart:.2f}"
            rows.append([str(count), f"{steps}, {batch}", name, *times])
    return _HEADING, rows
