"""From what the user passes to the probability, by the differentiable calls of any framework."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._call import checks, clock, labels, slips
from .._call import signals as forms
from .._call.form import Call
from .._call.framework import Framework
from .._call.plan import CACHED_NODES, Plan, outline_of
from .._call.prepare import lengths_for, named_times
from .._formulas.cache import Cache
from .atoms import name_of
from .distributions import Distribution
from .finite import Certain, Fact, Kind, Random
from .native import Law, Program
from .recipe import Recipe

_PLAIN, _GIVEN = Kind(), Kind(given=True)
_LAWS = (Law.PROBABILITY, Law.LOGIT), (Law.PROBABILITIES, Law.LOGITS)
_FARTHEST_START = 2**31 - 1

_recipes: Cache[tuple[Any, ...], Recipe] = Cache(CACHED_NODES)


class Front:
    """What a probability asks of a front end.

    Attributes:
        holds: its verdicts, from a plan, thresholds, signals and the keywords of `prepare`.
    """

    def __init__(self, framework: Framework, holds: Callable[..., Any]) -> None:
        self.framework, self.holds = framework, holds

    def run(
        self, program: Program, arrays: list[Any], lengths: Any, logarithm: bool, double: bool
    ) -> Any:
        """The result of `Program.run`, as a differentiable function of the arrays."""
        raise NotImplementedError

    def detached(self, array: Any) -> Any:
        """The array, through which no gradient flows."""
        return array

    def moved(self, array: Any, device: Any) -> Any:
        """The array on a device that `Framework.result_device` gave."""
        return array


def evaluate(
    front: Front,
    logarithm: bool,
    plan: Plan,
    thresholds: Sequence[Any],
    signals: Any,
    *,
    start: Any,
    lengths: Any,
    **timing: Any,
) -> Any:
    """Each trace's probability or its logarithm. `timing` is dt, times and time_unit."""
    framework = front.framework
    if isinstance(signals, forms.Cases):
        again = functools.partial(evaluate, front, logarithm)
        return signals.run(
            again, framework, plan, thresholds, start=start, lengths=lengths, **timing
        )
    if not isinstance(signals, dict):
        signals = forms.by_name(signals, plan.names)
    call = _Call(front, plan, thresholds, signals, checks.start(start), lengths, timing)
    arrays, dtype = call.arrays(), call.dtype
    letter = framework.precisions.get(dtype, "d")
    result = front.run(call.recipe.program, arrays, call.lengths, logarithm, letter == "d")
    if letter not in "fd":
        # Only what is impossible gets -inf. A logarithm that is capped keeps its slope.
        xp, least = framework.xp, -float(framework.xp.finfo(dtype).max)
        capped = xp.isfinite(result) & (result < least)
        result = xp.astype(xp.where(capped, result - front.detached(result) + least, result), dtype)
    return result if call.device is None else front.moved(result, call.device)


class _Call:
    """The checked arguments of one call.

    Attributes:
        shape: (..., time), to which the signals broadcast.
        dtype, device: those of the result.
    """

    def __init__(
        self,
        front: Front,
        plan: Plan,
        thresholds: Sequence[Any],
        signals: Any,
        start: int,
        lengths: Any,
        timing: dict[str, Any],
    ) -> None:
        self._front, self._start, self._timing = front, start, timing
        framework = self._framework = front.framework
        if plan.unread_given:
            checks.known_given(plan.unread_given, plan.names, signals)
        self._thresholds = [framework.convert(each, "a threshold") for each in thresholds]
        self._values: dict[str, Any] = {}
        self._laws: dict[str, Law] = {}
        self._axes = dict(zip(plan.names, plan.axes, strict=False))
        self._facts: dict[Fact, Any] = {}
        given, kinds, shapes = outline_of(plan.code).given, {}, {}
        # A name that is absent may be a label, and a formula that reads none needs the shape.
        for name in plan.names or signals.keys():
            if name in signals:
                kinds[name], shapes[name] = self._read(name, signals[name], name in given)
        if not kinds:
            if plan.names:
                raise checks.missing_signal(plan.names[0], signals.keys())
            raise ValueError(
                "the formula reads no signal, but needs one to tell the number of steps"
            )

        axes = [self._axes.get(name, 0) for name in kinds]
        axes += plan.axes[len(plan.axes) - len(thresholds) :]
        sizes = [*shapes.values(), *[each.shape for each in self._thresholds]]
        shape = self.shape = checks.common_shape(sizes, axes, list(kinds))
        self.lengths = None if lengths is None else lengths_for(framework, lengths, shape[:-1])
        fitted = self._clock(plan, signals)
        # A compiler may make any size symbolic, but those that subscripts range over must be known.
        elements = [tuple(map(int, x[len(x) - n :])) for x, n in zip(sizes, axes, strict=True)]
        key = plan.code, fitted, start != 0, *kinds.items(), *self._laws.values(), *elements
        recipe = _recipes.get(key)
        if recipe is None:
            known = [(*x[: len(x) - len(y)], *y) for x, y in zip(sizes, elements, strict=True)]
            kinds |= {name: _GIVEN for name in signals.keys() if name not in kinds}  # noqa: SIM118
            recipe = Recipe(plan, kinds, self._laws, known, fitted, start != 0)
            _recipes.keep(key, recipe, recipe.weight)
        self.recipe = recipe

        # A list has no dtype of its own, so it counts only if nothing else does.
        numeric = [
            name for name in self._values if not isinstance(self._values[name], labels.Labels)
        ]
        random = [name for name in numeric if self._laws[name]] or numeric
        typed = [name for name in random if not isinstance(signals[name], (list, tuple, float))]
        dtypes = [self._values[name].dtype for name in typed or random]
        self.dtype = framework.result_dtype([x for x in dtypes if x in framework.precisions])
        self.device = framework.result_device([self._values[name] for name in numeric])

    def _read(self, name: str, value: Any, given: bool) -> tuple[Kind, Sequence[int]]:
        """Keep a signal's array and its law, and give its kind and its shape."""
        framework, what = self._framework, f"signal {name!r}"
        if isinstance(value, Distribution):
            if given:
                raise ValueError(f"{what} is given, so pass its values and not a distribution")
            array = self._values[name] = framework.convert(value.weights, what)
            self._laws[name] = _LAWS[value.is_categorical][value.are_logits]
            if not value.is_categorical:
                return Kind(2), array.shape
            return Kind(value.labels or int(array.shape[-1])), array.shape[:-1]
        if not framework.owns(value) and (held := labels.read(value)) is not None:
            self._values[name], self._laws[name] = held, Law.CERTAIN
            return Kind(tuple(held.names), True), held.shape
        array = self._values[name] = framework.convert(value, what)
        self._laws[name] = Law.CERTAIN if given else Law.PROBABILITY
        return _GIVEN if given else _PLAIN, array.shape

    def _clock(self, plan: Plan, signals: Any) -> clock.Clock:
        """The checked clock. Only the calls that decide facts read its stamps."""
        dt, times, time_unit = (self._timing[name] for name in ("dt", "times", "time_unit"))
        stamped, period = times is not None, clock.period(dt, times)
        unit = clock.unit_of(time_unit, dt, stamped, 0)
        self._timing["times"] = named_times(times, signals)
        if self._framework.can_warn():
            settings = plan.code, "", "", self._start, period, False
            call = Call([], None, None, settings, None, None, None, (), unit)
            plain = time_unit is None and not isinstance(dt, clock.DURATIONS)
            slips.in_call(self._framework, plan, call, self.shape, plain)
            if plan.windowed and dt is None and not stamped:
                slips.in_unread(self._framework, signals, plan.names)
        return clock.Clock(stamped, period, unit)

    def arrays(self) -> list[Any]:
        """The array of each variable, where the library can read it, and broadcast."""
        framework, arrays = self._framework, []
        parts = {name: self._split(name, places) for name, places in self.recipe.elements.items()}
        for variable, elements in zip(
            self.recipe.variables, self.recipe.program.elements, strict=True
        ):
            if isinstance(variable, Certain):
                array = self._mark() if variable.fact is None else self._fact(variable.fact)
                array = array[variable.choice] if variable.fact and variable.fact.choices else array
                array = framework.xp.astype(array, framework.xp.float32)
            else:
                name = name_of(variable.leaf)
                array = (
                    parts[name][variable.leaf.subscripts] if name in parts else self._values[name]
                )
                if variable.single < len(variable.classes):
                    array = self._merged(variable, array, self._laws[name] is Law.LOGITS)
            arrays.append(self._spread(framework.widen(array), elements))
        return arrays

    def _spread(self, array: Any, elements: Sequence[int]) -> Any:
        shape = (*self.shape, *elements)
        return array if array.shape == shape else self._framework.xp.broadcast_to(array, shape)

    def _split(self, name: str, places: list[tuple[int, ...]]) -> dict[Any, Any]:
        """Some elements of a signal. Taken one by one, each would get a gradient of the whole."""
        xp, array = self._framework.xp, self._values[name]
        end = array.ndim - (self._laws[name] >= Law.PROBABILITIES)
        axis, sizes = end - len(places[0]), tuple(map(int, array.shape[end - len(places[0]) : end]))
        array = xp.reshape(array, (*array.shape[:axis], math.prod(sizes), *array.shape[end:]))
        places = sorted(places)
        if len(places) < math.prod(sizes):
            flat = np.ravel_multi_index(tuple(np.transpose(places)), sizes)
            array = xp.take(array, self._constant(flat), axis=axis)
        # Not `unstack` or `moveaxis`, which torch's vmap lacks a rule for.
        order = axis, *range(axis), *range(axis + 1, array.ndim)
        return dict(zip(places, xp.permute_dims(array, order), strict=True))

    def _constant(self, array: Any) -> Any:
        return self._front.moved(self._framework.adopt(array), self.device)

    def _mark(self) -> Any:
        steps = self._framework.xp.arange(self.shape[-1], device=self._framework.cpu)
        start = max(-_FARTHEST_START, min(self._start, _FARTHEST_START))
        if start >= 0:
            return steps == start
        return steps == start + (
            self.shape[-1] if self.lengths is None else self.lengths[..., None]
        )

    def _fact(self, fact: Fact) -> Any:
        """Its verdict at each step, after an axis for the choices if it has any."""
        if fact not in self._facts:
            framework, (plan, places) = self._framework, self.recipe.facts[fact]
            signals = {name: self._given(name) for name in plan.names if name not in fact.choices}
            thresholds = [self._thresholds[place] for place in places]
            # A value is rounded as a number in the formula would be.
            single = any(framework.precisions.get(x.dtype) == "f" for x in signals.values())
            for name, values in fact.choices.items():
                values = values.astype("f" if single else "d").reshape(-1, *[1] * len(self.shape))
                shape = len(values), *self.shape
                signals[name] = framework.xp.broadcast_to(framework.adopt(values), shape)
            signals = signals or {"": self._spread(framework.adopt(np.zeros(())), ())}
            self._facts[fact] = self._front.holds(
                plan, thresholds, signals, lengths=self.lengths, every_step=True, **self._timing
            )
        return self._facts[fact]

    def _given(self, name: str) -> Any:
        array = self._values[name]
        if isinstance(array, labels.Labels):
            codes = labels.Codes(array.numbers(self.recipe.numbering), ())
            array = self._framework.adopt(np.asarray(codes))
        return self._spread(array, array.shape[array.ndim - self._axes[name] :])

    def _merged(self, variable: Random, array: Any, are_logits: bool) -> Any:
        """The weights of a categorical's classes. What the library refuses stays so for it."""
        xp, detached = self._framework.xp, self._front.detached
        if self._framework.precisions.get(array.dtype) not in ("f", "d"):
            array = xp.astype(array, xp.float32)
        classes = self._constant(variable.classes)
        for fact in variable.splits:
            verdicts = xp.permute_dims(self._fact(fact), (*range(1, len(self.shape) + 1), 0))
            classes = 2 * classes + self._front.moved(verdicts, self.device)
        if are_logits:
            top = xp.max(detached(array), axis=-1, keepdims=True)
            array = array - xp.where(xp.isfinite(top), top, 0.0)
        singles = self._constant(np.flatnonzero(variable.classes < variable.single))
        columns = [xp.take(array, singles, axis=-1)] if variable.single else []
        for each in range(variable.single, variable.size):
            members = xp.where(classes == each, array, -math.inf if are_logits else 0.0)
            if are_logits:
                top = xp.max(detached(members), axis=-1, keepdims=True)
                live = xp.isfinite(top)
                total = _sum(xp.exp(xp.where(live, members - top, 0.0)))
                columns.append(top + xp.log(total))
            else:
                least = xp.min(detached(members), axis=-1, keepdims=True)
                columns.append(xp.where(least < 0, least, _sum(members)))
        return xp.concat(columns, axis=-1)


def _sum(array: Any) -> Any:
    """Over the last axis, which stays. An older array-api-compat's `sum` detaches a tensor."""
    return array.sum(-1)[..., None]
