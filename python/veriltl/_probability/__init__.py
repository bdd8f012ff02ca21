"""The probability that a formula holds on random signals, free of any framework."""

from .distributions import Distribution, bernoulli, categorical

__all__ = ["Distribution", "bernoulli", "categorical"]
