"""`solve`: its arguments, its progress bar, and Ctrl-C."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Literal, TypeAlias, overload

import torch
from torch import Tensor
from tqdm import tqdm

from .._call import checks
from .._call.clock import Period
from ..formula import Formula, true
from ..parser import parse
from .budget import Budget
from .history import History
from .plan import Plan, verify
from .problem import Problem
from .search import Search
from .space import Parameters, Space

ITERATIONS = 2000
Rollout: TypeAlias = Callable[[Parameters], Mapping[str, Any]]


@overload
def solve(
    spec: Formula | str, rollout: Rollout, initial: Parameters, *, batched: Literal[True], **_: Any
) -> list[Plan]: ...
@overload
def solve(spec: Formula | str, rollout: Rollout, initial: Parameters, **_: Any) -> Plan: ...
def solve(  # type: ignore[misc]
    spec: Formula | str,
    rollout: Rollout,
    initial: Parameters,
    *,
    bounds: tuple[Any, Any] | None = None,
    subject_to: Formula | str | None = None,
    cost: Callable[..., Tensor] | None = None,
    margin: float = 0.0,
    given: checks.Names = None,
    dt: Period = None,
    times: Any = None,
    time_unit: str | None = None,
    history: Mapping[str, Any] | None = None,
    executed: Any = None,
    previous: Plan | Sequence[Plan] | None = None,
    batched: bool = False,
    seed: int = 0,
    iterations: int | None = None,
    seconds: float | None = None,
    patience: int = 400,
    starts: int | None = None,
    progress: bool | None = None,
) -> Plan | list[Plan]:
    """Find parameters whose rollout satisfies `spec`, by as wide a margin as it can.

    Many starts descend on the smooth robustness as one batch. Gamma, the step size and the noise
    come from the problem's own scales. The search is local, so it can miss a plan that exists.
    Ctrl-C ends it, and the best plan so far is returned.

    Args:
        spec: a formula or its text.
        rollout: a differentiable function from parameters (batch, *initial.shape) to signals by
            name, each (batch, time). Data that all plans share may be (time,). It is called with
            batches of any size up to 256 or `starts`, and only within the bounds. A start that
            goes NaN is dropped.
        initial: one guess: a tensor, or tensors by name, which `rollout` then gets by name too.
        bounds: (low, high), kept exactly. Each is None, a number, a tensor that broadcasts to
            `initial`, or such values by name.
        subject_to: a formula that must hold too, but whose margin does not count.
        cost: ``cost(parameters)`` or ``cost(parameters, signals)``, of shape (batch,). It is
            minimised among the plans that hold with a robustness of at least `margin`. If none is
            found, the most robust plan is returned.
        margin: see `cost`. Below it, the search does not stop early.
        given: as for `robustness`, and so are `dt`, `times` and `time_unit`. They apply to both
            formulas, and to the history too.
        history: the signals of the steps that have been executed, each (steps, ...). They are put
            in front of the rollout's, and their comparisons are facts.
        executed: instead of `history`, how many of the rollout's own first steps are facts.
        previous: a plan to start from, or one for each problem. The steps executed since then are
            dropped from the first axis of its parameters, and `initial` fills up what is left.
        batched: solve several problems at once. They are the first axis of `initial` and of
            `history`, and the second of what `rollout` and `cost` take and give.
        seed: the same seed gives the same plan, unless `seconds` is given.
        iterations: the most steps to take: 2000, unless `seconds` is given.
        seconds: the most time to take, give or take the first and last few rollouts.
        patience: stop once a plan that holds has not been bettered by 1% for this many steps.
        starts: the batch for each problem: 64, or fewer for over 500 parameters or 16 problems.
        progress: whether to show a progress bar. By default, only on a terminal.

    Returns:
        The best plan found, with its exact verdict and robustness, or if `batched` a list of them.

    Raises:
        ValueError: for a rollout or a cost of the wrong shape or with no gradient, one that is NaN
            at and around `initial`, an argument out of range, and as `robustness` does.
        TypeError: for an argument of the wrong type.
    """
    if not callable(rollout) or not (cost is None or callable(cost)):
        raise TypeError("rollout and cost must be functions of a batch of parameters")
    if not isinstance(margin, numbers.Real) or not 0 <= float(margin) < math.inf:
        raise ValueError(f"margin must be a finite number, 0 or more, not {margin!r}")
    if seconds is not None and not (isinstance(seconds, numbers.Real) and 0 < seconds < math.inf):
        raise ValueError(f"seconds must be a finite number above 0, not {seconds!r}")
    if iterations is None and seconds is None:
        iterations = ITERATIONS
    most = math.inf if iterations is None else _whole(iterations, "iterations", 1)
    seed, patience = _whole(seed, "seed", 0), _whole(patience, "patience", 0)

    hidden = None if progress is None else not progress
    with (
        torch.inference_mode(False),
        torch.enable_grad(),
        tqdm(total=iterations, desc="solve", leave=False, disable=hidden) as bar,
    ):
        space = Space(initial, bounds, checks.flag(batched, "batched"))
        if starts is None:
            problems, _, size = space.guess.shape
            starts = 8 * min(8, max(1, 4000 // size), max(2, 128 // problems))
        past = History({} if history is None else history, space.problems)
        options = {"given": checks.given(given), "dt": dt, "times": times, "time_unit": time_unit}
        if executed is not None or history is not None:
            if executed is not None and history is not None:
                raise ValueError("pass history, or executed if rollout gives those steps; not both")
            options["executed"] = past.steps if executed is None else _executed(executed, space)
        if previous is not None:
            _resume(space, previous, options.get("executed", 0))
        problem = Problem(
            space,
            rollout,
            _formula(spec, "spec"),
            true if subject_to is None else _formula(subject_to, "subject_to"),
            cost,
            float(margin),
            options,
            past,
        )
        problem.check_thresholds()

        def tick() -> None:
            best = search.records[-1]
            bar.set_postfix_str(best.summary(cost is not None), refresh=False)
            bar.update()

        budget = Budget(most, seconds or math.inf, tick)
        search = Search(problem, _whole(starts, "starts", 1), seed, budget)
        interrupted = False
        try:
            search.run(patience, previous is not None)
        except KeyboardInterrupt:
            interrupted = True
        plans = verify(problem, [each.point for each in search.records], budget.used, interrupted)
        return plans if batched else plans[0]


def _executed(value: Any, space: Space) -> Tensor:
    steps = torch.as_tensor(value).cpu()
    if not checks.fits(steps.shape, space.problems):
        raise ValueError(f"executed must be a number or one for each problem, not {value!r}")
    return steps


def _resume(space: Space, previous: Plan | Sequence[Plan], executed: Any) -> None:
    plans = [*previous] if isinstance(previous, list | tuple) else [previous]
    if not all(isinstance(plan, Plan) for plan in plans):
        raise TypeError("previous must be what solve returned. Pass bare parameters as initial")
    if len(plans) != len(space.guess):
        raise ValueError(f"previous holds {len(plans)} plans for {len(space.guess)} problems")
    now = torch.as_tensor(executed).expand(len(plans)).tolist()
    for index, plan in enumerate(plans):
        assert isinstance(plan, Plan)
        space.resume(index, plan.parameters, max(0, now[index] - plan.executed))


def _formula(spec: Formula | str, name: str) -> Formula:
    if not isinstance(spec, Formula | str):
        raise TypeError(f"{name} must be a formula or its text, not {type(spec).__name__}")
    return parse(spec) if isinstance(spec, str) else spec


def _whole(value: object, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {value!r}")
    if not least <= int(value) < 2**63:
        raise ValueError(f"{name} must be from {least} to 2**63 - 1, not {value}")
    return int(value)
