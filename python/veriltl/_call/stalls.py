"""The warning that training cannot move, since the gradient goes to signals that are data."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import numpy.typing as npt

from .._formulas import Arithmetic, Expression, Formula, Relation, expression_nodes
from . import checks
from .encoding import Place
from .form import Form
from .plan import facts

_NEARLY_ALL = 0.95
_NAMES_SHOWN = 10

_warned: set[int] = set()
"""The hashes of the codes of the formulas that have had their warning."""


class Suspects(NamedTuple):
    """The signals of those comparisons of a formula that read nothing trained and are no facts.

    Attributes:
        wanted: "1" for each array that is trained or holds one of them, and "0" for the others.
        places: where each of them lies, by its name.
        flat: those that an equality reads, whose Gaussian has no slope at its peak.
    """

    key: int
    wanted: str
    places: dict[str, Place]
    flat: list[str]


def suspects(form: Form, trained: str) -> Suspects | None:
    """What to watch in a call that trains the arrays marked "1", or None if all is well."""
    if "1" not in trained or hash(form.code) in _warned:
        return None
    if (Suspects, trained) not in form.notes:
        form.notes[Suspects, trained] = _find(form, trained)
    found: Suspects | None = form.notes[Suspects, trained]
    return found


def _find(form: Form, trained: str) -> Suspects | None:
    nodes = form.outline.formula.nodes()
    moving = {id(leaf) for leaf, place in form.places.items() if trained[place.array] == "1"}
    for each in expression_nodes([side for node in nodes for side in node.operands]):
        if not moving.isdisjoint(map(id, each.children)):
            moving.add(id(each))
    known = facts(nodes, form.outline.given)
    fixed = [n for n in nodes if n not in known and moving.isdisjoint(map(id, n.operands))]
    places = {leaf.name: form.places[leaf] for leaf in _signals(fixed)}
    watched = {place.array for place in places.values()}
    wanted = "".join("1" if array in watched else mark for array, mark in enumerate(trained))
    flat = _signals(node for node in fixed if node.relation in (Relation.EQ, Relation.NE))
    return Suspects(hash(form.code), wanted, places, [x.name for x in flat]) if places else None


def _signals(atoms: Iterable[Formula]) -> list[Expression]:
    parts = expression_nodes([side for atom in atoms for side in atom.operands])
    return [each for each in parts if each.op is Arithmetic.SIGNAL]


def look(
    suspects: Suspects,
    style: int,
    scores: npt.NDArray[Any],
    gradients: Sequence[npt.NDArray[Any] | None],
    verdicts: Callable[[], npt.NDArray[np.bool_]],
) -> None:
    """Warn if a trace is stuck. Scores are (batch, 1 or time), and gradients are the arrays'."""

    def pull_on(array: int, column: tuple[int, ...] = ()) -> Any:
        gradient: Any = gradients[array]
        return np.abs(gradient[(..., *column)]).reshape(len(scores), -1).sum(1)

    pull = np.stack([pull_on(*place) for place in suspects.places.values()])
    total = sum(pull_on(array) for array, mark in enumerate(suspects.wanted) if mark == "1")
    stuck = pull.sum(0) > _NEARLY_ALL * total
    # On the peak of a Gaussian, or the kink of an absolute value, nothing gets any gradient.
    peak = 0.0 if style >= checks.SIGNED else 1.0
    level = (total < 1e-6) & (np.abs(scores - peak) < 0.5).any(-1) & bool(suspects.flat)
    if not (stuck | level).any():
        return
    fails = ~verdicts()
    if (stuck & fails).any():
        shares = pull[:, stuck & fails].sum(1)
        names = list(itertools.compress(suspects.places, shares > shares.max() / 100))
    elif (level & fails).any():
        names = list(suspects.flat)
    else:
        return
    _warned.add(suspects.key)
    del names[_NAMES_SHOWN:]
    checks.warn(
        f"a trace fails, but its score is decided by {', '.join(map(repr, names))}, which "
        f"{'needs' if len(names) == 1 else 'need'} no gradient, so next to none reaches what is "
        f"trained. If that is data, pass given={names!r}: its comparisons are then facts"
    )
