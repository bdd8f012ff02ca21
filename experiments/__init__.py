"""Experiments and the benchmark, through the public interface of veriltl.

`paper` and `beyond` hold one experiment a module, each with its `SETTINGS` and a `run` that gives
a report. Both import from `shared`, and neither from the other.
"""
