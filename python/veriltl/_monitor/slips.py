"""Warnings about monitors that work, but are unlikely to do what was meant."""

from __future__ import annotations

from collections.abc import Sequence

from .._call import checks
from .._call.plan import plan_for
from .._call.slips import doubts_of
from .._formulas import Formula


def without_past(formulas: Sequence[Formula]) -> None:
    """Look at formulas that are judged at step 0."""
    for formula in formulas:
        if pastless := doubts_of(plan_for(formula).code).pastless:
            checks.warn(
                f"{pastless} is judged at step 0, which has no past. To judge the newest step pass "
                "start=-1; for all the steps, write G(...) around the formula"
            )


def in_unit(formulas: Sequence[Formula], gap: float) -> None:
    """Look at the first time between two steps, on a clock only assumed to count seconds."""
    for formula in formulas:
        for window in doubts_of(plan_for(formula).code).windows:
            if window.in_seconds and not window.first and window.last < gap * (1 - 1e-6):
                checks.warn(
                    f"the window {window.text} does not reach a second sample, which comes after "
                    f"{gap:g}. If the clock does not count seconds, pass its unit, as in "
                    'time_unit="ms"; if it does, time_unit="s"'
                )
