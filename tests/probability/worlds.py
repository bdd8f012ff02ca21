"""The probability as its definition has it: a sum over every trace."""

import functools
import itertools

import numpy as np
import torch

import veriltl as tl
import veriltl.numpy


def softmax(*shape, seed=0):
    return np.random.default_rng(seed).dirichlet(np.ones(shape[-1]), shape[:-1])


def uniform(*shape, seed=0):
    return np.random.default_rng(seed).uniform(0.05, 0.95, shape)


def table_of(signal):
    """The probabilities (time, ..., value) of one trace's signal as a tensor, and its values."""
    signal = signal if hasattr(signal, "weights") else tl.bernoulli(probs=signal)
    weights = torch.as_tensor(signal.weights)
    if not signal.is_categorical:
        one = weights.sigmoid() if signal.are_logits else weights
        return torch.stack([1 - one, one], -1), np.arange(2)
    table = weights.softmax(-1) if signal.are_logits else weights / weights.sum(-1, keepdim=True)
    return table, np.array(signal.labels or range(table.shape[-1]))


def every_trace(signals):
    """All the traces (trace, time, ...) that the signals can give, and the probability of each."""
    tables = {name: table_of(signal) for name, signal in signals.items()}
    rows = [row for table, _ in tables.values() for row in table.flatten(0, -2)]
    choices = np.array(list(itertools.product(*[range(len(row)) for row in rows])))
    chances = functools.reduce(torch.mul, [row[choices[:, k]] for k, row in enumerate(rows)])
    traces = {}
    for name, (table, values) in tables.items():
        own, choices = np.split(choices, [table[..., 0].numel()], axis=1)
        traces[name] = values[own].reshape(-1, *table.shape[:-1])
    return traces, chances


def summed(spec, signals, given=(), **options):
    """The probability of one trace's signals as a tensor, with each verdict from `holds`."""
    traces, chances = every_trace({k: v for k, v in signals.items() if k not in given})
    verdicts = veriltl.numpy.holds(spec, traces | {k: signals[k] for k in given}, **options)
    return (chances * torch.as_tensor(verdicts)).sum()


def gradient(front, function, spec, make, arrays, weights=1.0, **options):
    """The gradient by each of `arrays`, from which `make` gives the signals."""

    class Making(type(front)):
        def _raw(self, function, spec, leaves, **options):
            return super()._raw(function, spec, make(**leaves), **options)

    return Making().gradient(function, spec, arrays, weights, **options)
