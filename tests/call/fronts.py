"""The three front ends behind one interface of NumPy arrays, so that one suite tests them all."""

import contextlib
import importlib
import importlib.util

import numpy as np
import pytest
import torch


class NumPy:
    name = "veriltl.numpy"

    def array(self, value):
        return value

    def context(self):
        return contextlib.nullcontext()

    def call(self, function, spec, signals, **options):
        """A function's result. Plain arrays among the signals become the framework's own."""
        with self.context():
            return np.asarray(self._raw(function, spec, signals, **options))

    def _raw(self, function, spec, signals, **options):
        if type(signals) is dict:
            signals = {k: self.array(v) if _is_plain(v) else v for k, v in signals.items()}
        return getattr(importlib.import_module(self.name), function)(spec, signals, **options)

    def holds(self, spec, signals, **options):
        return self.call("holds", spec, signals, **options)

    def loss(self, spec, signals, **options):
        return self.call("loss", spec, signals, **options)

    def robustness(self, spec, signals, **options):
        return self.call("robustness", spec, signals, **options)

    def __repr__(self):
        return type(self).__name__.lower()


def _is_plain(value):
    return type(value) is np.ndarray and value.dtype.kind in "biuf"


class Torch(NumPy):
    name = "veriltl"

    def array(self, value):
        return torch.tensor(value.copy())

    def gradient(self, function, spec, signals, weights=1.0, **options):
        """The gradient of sum(weights * result) by each signal."""
        leaves = {name: self.array(value).requires_grad_() for name, value in signals.items()}
        result = self._raw(function, spec, leaves, **options)
        weights = torch.tensor(weights, dtype=result.dtype).expand(result.shape)
        found = torch.autograd.grad(result, list(leaves.values()), weights, materialize_grads=True)
        return {name: each.detach().numpy() for name, each in zip(leaves, found, strict=True)}


class Jax(NumPy):
    name = "veriltl.jax"

    def array(self, value):
        return importlib.import_module("jax.numpy").asarray(value)

    @contextlib.contextmanager
    def context(self):
        config = importlib.import_module("jax").config
        before = config.jax_enable_x64
        config.update("jax_enable_x64", True)
        try:
            yield
        finally:
            config.update("jax_enable_x64", before)

    def gradient(self, function, spec, signals, weights=1.0, **options):
        with self.context():
            leaves = {name: self.array(value) for name, value in signals.items()}
            result, pull_back = importlib.import_module("jax").vjp(
                lambda each: self._raw(function, spec, each, **options), leaves
            )
            (found,) = pull_back(self.array(np.full(result.shape, weights, result.dtype)))
            return {name: np.asarray(each) for name, each in found.items()}


def values_of(front, text, signals, **options):
    """An expression's value at every step."""
    return front.robustness(f"{text} >= 0", signals, every_step=True, **options)


_HAS_JAX = all(importlib.util.find_spec(name) for name in ("jax", "veriltl.jax"))
_JAX = pytest.param(Jax(), marks=pytest.mark.skipif(not _HAS_JAX, reason="needs the extra jax"))

every_front = pytest.mark.parametrize("front", [NumPy(), Torch(), _JAX], ids=repr)
differentiable_fronts = pytest.mark.parametrize("front", [Torch(), _JAX], ids=repr)
