"""Signals that take one of finitely many values at each step, each with some probability."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from .._call.arrays import real_array

Label: TypeAlias = str | float


@dataclass(frozen=True, eq=False)
class Distribution:
    """What `categorical` and `bernoulli` return. It is a pytree of torch and of JAX.

    Attributes:
        weights: the logits or the probabilities, as they were passed.
        are_logits: which of the two they are.
        is_categorical: whether their last axis lists the values. If not, they are for the value 1.
        labels: the values, or None if they count from 0.
    """

    weights: Any
    are_logits: bool
    is_categorical: bool
    labels: tuple[Label, ...] | None

    @property
    def shape(self) -> tuple[int, ...]:
        """That of the signal, without the axis that lists the values."""
        shape = tuple(self.weights.shape)
        return shape[:-1] if self.is_categorical else shape

    @property
    def form(self) -> tuple[bool, bool, tuple[Label, ...] | None]:
        """All but the weights."""
        return self.are_logits, self.is_categorical, self.labels

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, index: Any) -> Distribution:
        """Part of the signal, such as some of its traces or steps."""
        if self.is_categorical:
            index = (*index, slice(None)) if isinstance(index, tuple) else (index, slice(None))
        return Distribution(self.weights[index], *self.form)

    def __repr__(self) -> str:
        kind = "categorical" if self.is_categorical else "bernoulli"
        weights = "logits" if self.are_logits else "probs"
        return f"{kind}({weights} of shape {tuple(np.shape(self.weights))})"


def categorical(
    *, logits: Any = None, probs: Any = None, labels: Iterable[Label] | None = None
) -> Distribution:
    """A signal that takes one of K values at each step, for `probability` and `log_probability`.

    Args:
        logits: (..., time, K), as a classifier gives them before its softmax. -inf rules a value
            out. An axis for each subscript goes between time and K.
        probs: instead of `logits`, probabilities that sum to 1 over the last axis.
        labels: the K values in the order of that axis: strings, or else numbers. By default they
            are 0 to K - 1.

    Raises:
        TypeError: unless just one of `logits` and `probs` is passed.
        ValueError: if the labels are not as many as the values.
    """
    weights = _weights("categorical", logits, probs)
    if len(weights.shape) == 0 or weights.shape[-1] == 0:
        raise ValueError(
            "a categorical has the shape (..., time, K) with at least one value, not "
            f"{tuple(weights.shape)}"
        )
    listed = None if labels is None else listed_labels(labels)
    if listed is not None and len(listed) != weights.shape[-1]:
        raise ValueError(
            f"with {len(listed)} labels a categorical has the shape (..., time, {len(listed)}), "
            f"not {tuple(weights.shape)}"
        )
    return Distribution(weights, logits is not None, True, listed)


def bernoulli(*, logits: Any = None, probs: Any = None) -> Distribution:
    """A signal that is 1 or 0 at each step, for `probability` and `log_probability`.

    Args:
        logits: (..., time), the log-odds of 1, as a classifier gives them before its sigmoid.
        probs: instead of `logits`, the probability of 1.

    Raises:
        TypeError: unless just one of `logits` and `probs` is passed.
    """
    return Distribution(_weights("bernoulli", logits, probs), logits is not None, False, None)


def listed_labels(labels: Any) -> tuple[Label, ...]:
    """Labels as a tuple. Text such as ``"stop go"`` lists them as it does for `columns`."""
    if isinstance(labels, (list, tuple)):
        return tuple(labels)
    if isinstance(labels, str):
        return tuple(labels.replace(",", " ").split())
    if isinstance(labels, (Mapping, Set)) or not isinstance(labels, Iterable):
        raise TypeError(
            f"labels must list the values in the order of the last axis, not be a "
            f"{type(labels).__name__}. For a dict of indices, pass sorted(indices, key=indices.get)"
        )
    return tuple(labels.tolist() if hasattr(labels, "tolist") else labels)


def are_strings(name: str, labels: tuple[Label, ...]) -> bool:
    """Check the labels of a signal, and tell whether they are strings rather than numbers."""
    strings = all(isinstance(each, str) for each in labels)
    if not strings and not all(isinstance(x, numbers.Real) and x - x == 0 for x in labels):
        raise TypeError(f"the labels of {name!r} must be all strings, or all finite numbers")
    seen: set[Label] = set()
    for each in labels:
        if each in seen:
            raise ValueError(f"the labels of {name!r} hold {each!r} twice")
        seen.add(each)
    return strings


def _weights(maker: str, logits: Any, probs: Any) -> Any:
    if (logits is None) == (probs is None):
        raise TypeError(f"{maker} takes either logits= or probs=")
    weights = probs if logits is None else logits
    if hasattr(weights, "shape") and not hasattr(weights, "to_numpy"):
        return weights
    return real_array(weights, "probs" if logits is None else "logits")
