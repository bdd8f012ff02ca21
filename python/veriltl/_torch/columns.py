"""The columns of a tensor: views in autograd's graph, whose gradients are never copied together."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any

import torch
from torch import Tensor

from .._call.columns import remember
from .framework import is_eager, refuse_dtensor


def split(tensor: Tensor, names: Sequence[str]) -> dict[str, Tensor]:
    """The views of a tensor (..., len(names)) by name."""
    if not is_eager((tensor,)):
        refuse_dtensor(tensor, "the array")
        return dict(zip(names, tensor.unbind(-1), strict=True))
    data = tensor.detach()
    tracked = tensor.requires_grad and torch.is_grad_enabled()
    views = dict(zip(names, _split(tensor) if tracked else data.unbind(-1), strict=True))
    remember(views, data, _tracked_whole if tracked else _untracked_whole)
    return views


def _tracked_whole(data: Tensor, views: list[Tensor]) -> Tensor | None:
    """The tensor that a call may read in place of its views, with its gradient going to them."""
    if not is_eager(()):
        return None
    whole: Tensor = _join((data,), *views) if torch.is_grad_enabled() else data
    return whole


def _untracked_whole(data: Tensor, views: list[Tensor]) -> Tensor | None:
    """The data, unless one of its views has since been made to need a gradient."""
    trained = torch.is_grad_enabled() and any(each.requires_grad for each in views)
    return None if trained or not is_eager(()) else data


class _Split(torch.autograd.Function):
    """`unbind`, which does not stack the columns' gradients if they are those of one tensor."""

    @staticmethod
    def forward(ctx: Any, tensor: Tensor) -> tuple[Tensor, ...]:
        ctx.joined = None
        return tensor.unbind(-1)

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> Tensor:
        joined, ctx.joined = ctx.joined, None
        if joined is not None and all(map(operator.is_, gradients, joined[1])):
            return joined[0]  # type: ignore[no-any-return]
        return torch.stack(gradients, -1)


class _Join(torch.autograd.Function):
    """`stack`, of views whose tensor is known."""

    @staticmethod
    def forward(ctx: Any, data: tuple[Tensor], *views: Tensor) -> Tensor:
        ctx.split = views[0].grad_fn
        return data[0].detach()

    @staticmethod
    def backward(ctx: Any, gradient: Tensor) -> tuple[Tensor | None, ...]:
        parts = gradient.unbind(-1)
        ctx.split.joined = gradient, parts
        return None, *parts


_split: Any = _Split.apply
_join: Any = _Join.apply
