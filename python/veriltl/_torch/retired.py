"""The operators that programs exported with earlier releases name. Each calls today's.

They take the sides of the comparisons ready-made, stacked into one tensor (rows, ..., time). Their
code is a list of the library's nodes, which is read back into a formula over those rows.
"""

from __future__ import annotations

import functools
import json
from fractions import Fraction
from typing import Any

import torch
from torch import Tensor

from .._call import checks
from .._call.plan import Plan, plan_for
from .._formulas import Formula, Operator, Relation, atom, connect, signal
from . import operators

_SHARED = """TRUE FALSE LT LE EQ NE NOT STRONG_NEXT WEAK_NEXT ALWAYS EVENTUALLY AND OR IMPLIES IFF
    UNTIL WEAK_UNTIL RELEASE STRONG_RELEASE"""
_NAMES = f"""{_SHARED} STRONG_PREVIOUS WEAK_PREVIOUS HISTORICALLY ONCE SINCE RISE FALL LAST
    FACT_LT FACT_LE FACT_EQ FACT_NE""".split()
"""The operators as release 009e429 numbered them."""
_WINDOWED = dict(enumerate(["ALWAYS", "EVENTUALLY", "UNTIL"], len(_SHARED.split())))
"""In release 8060c76 these came after the shared ones, with their window before their operands."""


@functools.lru_cache(maxsize=256)
def _migrated(code: str) -> tuple[Plan, list[int]]:
    """The plan of an old code, and the row that each of its signals is."""
    nodes, _, labels, _, *sources = json.loads(code)
    names = [f"{label} (row {row})" for row, label in enumerate(labels)]
    formulas: list[Formula] = []
    given: set[str] = set()
    for number, *fields in nodes:
        name = _NAMES[number]
        if not sources and number in _WINDOWED:
            name, fields = _WINDOWED[number], [*[*fields[2:], 0][:2], fields[:2]]
        if (relation := name.removeprefix("FACT_")) in Relation.__members__:
            sides = [signal(names[x]) if isinstance(x, int) else x for x in fields]
            formulas.append(atom(Relation[relation], *sides))
            given.update(formulas[-1].signals() or [""] if relation != name else ())
        else:
            op = Operator[name]
            window = _window(*fields[2]) if len(fields) > 2 else None
            formulas.append(connect(op, *[formulas[k] for k in fields[: op.arity]], window=window))
    plan = plan_for(formulas[-1], tuple(sorted(given)))
    row_of = {name: row for row, name in enumerate(names)}
    return plan, [row_of[name] for name in plan.names] or [0]


def _window(
    first: str | int, last: str | int | None, *_: object
) -> tuple[Fraction, Fraction | None]:
    return Fraction(first), None if last is None else Fraction(last)


def _arguments(
    rows: Tensor, code: str, precisions: str, *rest: Any
) -> tuple[list[Tensor], tuple[Any, ...]]:
    """Today's arrays, and the arguments from their axes to `every_step`."""
    plan, read = _migrated(code)
    if len(precisions) > 1:
        precisions = "".join(precisions[row] for row in read)
    parts = rows.unbind()
    return [parts[row] for row in read], ([0] * len(read), plan.code, "", precisions, *rest)


def _holds(rows: Tensor, lengths: Tensor | None, times: Tensor | None, *settings: Any) -> Tensor:
    arrays, rest = _arguments(rows.detach(), *settings)
    result: Tensor = operators.verdicts(arrays, lengths, times, *rest)
    return result


def _holds_by_name(
    rows: Tensor,
    lengths: Tensor | None,
    code: str,
    precisions: str,
    start: int,
    times: Tensor | None = None,
    dt: float = 0.0,
    every_step: bool = False,
) -> Tensor:
    """Both releases have a `holds`. An export names its arguments, so this one serves either."""
    return _holds(rows, lengths, times, code, precisions, start, dt, every_step)


def _loss(rows: Tensor, lengths: Tensor | None, gamma: Tensor, *options: Any) -> Tensor:
    *settings, semantics, dtype = options
    rest = 0.0, False, checks.style(semantics), "", dtype
    return _score(rows, lengths, None, gamma, *settings, *rest)


def _score(
    rows: Tensor, lengths: Tensor | None, times: Tensor | None, gamma: Tensor, *options: Any
) -> Tensor:
    *settings, style, _, dtype = options
    arrays, rest = _arguments(rows, *settings)
    result: Tensor = operators.scores(arrays, lengths, times, gamma, *rest, style, "", dtype)
    return result


def _gradient(
    rows: Tensor, lengths: Tensor | None, times: Tensor | None, gamma: Tensor, *options: Any
) -> Tensor:
    *settings, style, _, weight = options
    arrays, rest = _arguments(rows.detach(), *settings)
    found = operators.gradients(arrays, lengths, times, gamma, *rest, style, "", weight.detach())
    by_row = dict(zip(_migrated(settings[0])[1], found, strict=True))
    return torch.stack([by_row.get(row, torch.zeros_like(found[0])) for row in range(len(rows))])


_ARRAYS = "Tensor rows, Tensor? lengths, Tensor? times"
_CODE = "str code, str precisions, SymInt start"
_SETTINGS = f"{_CODE}, float dt, bool every_step"
_SEMANTICS = "str semantics, ScalarType dtype"
_LATER = "Tensor? times=None, float dt=0.0, bool every_step=False"
_SCORING = f"{_ARRAYS}, Tensor gamma, {_SETTINGS}, SymInt style, str trained"

_library = torch.library.Library("veriltl", "FRAGMENT")  # type: ignore[no-untyped-call]
for _name, _schema, _function in (
    ("holds", f"Tensor rows, Tensor? lengths, {_CODE}, {_LATER}", _holds_by_name),
    ("holds.by_position", f"{_ARRAYS}, {_SETTINGS}", _holds),  # For TorchScript.
    ("loss", f"Tensor rows, Tensor? lengths, Tensor gamma, {_CODE}, {_SEMANTICS}", _loss),
    ("score", f"{_SCORING}, ScalarType dtype", _score),
    ("gradient", f"{_SCORING}, Tensor weight", _gradient),
):
    _library.define(f"{_name}({_schema}) -> Tensor")  # type: ignore[no-untyped-call]
    _library.impl(_name, _function, "CompositeImplicitAutograd")  # type: ignore[no-untyped-call]
