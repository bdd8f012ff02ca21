"""Past the paper: `tl.solve` with its defaults, beside a mixed-integer program."""

from .runs import LONG_RUNS, SETTINGS, run

__all__ = ["LONG_RUNS", "SETTINGS", "run"]
