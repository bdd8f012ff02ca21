"""A log: cases of different lengths, whose rows are stored one after another."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

from .._call import labels
from .._call.framework import Framework
from .._call.plan import Plan
from .._call.signals import Cases
from . import columns, groups
from .batches import Batches
from .columns import Column, Index, Table
from .ids import places_of

_NAMES_SHOWN = 8


class Traces(Cases):
    """What `traces` returns. It stands wherever signals do, and brings its lengths and its clock.

    A result has the shape (cases,). With `every_step` it has the shape (rows,), like `times` and
    each column ``log[name]``: the steps of the first case, then those of the second, and so on.

    Attributes:
        ids: what each case is called: its value of `by`, its key in a dict, or its place in a list.
        lengths: how many steps each case has.
        dt, time_unit: as `traces` got them. `dt` is a number.
        clock_name: the column that `times` named, or else one that looks like time, or None.
    """

    def __init__(
        self,
        ids: npt.NDArray[Any],
        lengths: Index,
        table: Table,
        rows: Index | None,
        dt: float | None,
        time_unit: str | None,
        clock_name: str | None,
    ) -> None:
        self.ids, self.lengths, self.dt, self.time_unit = ids, lengths, dt, time_unit
        self._table, self._rows, self.clock_name = table, rows, clock_name

    @property
    def names(self) -> tuple[str, ...]:
        """The signals."""
        return tuple(self._table.columns)

    @property
    def times(self) -> npt.NDArray[Any] | None:
        """The stamp of each row, or None if there are none. Dates that had a zone are in UTC."""
        return self._table.stamps

    @property
    def rows(self) -> Index:
        """The position in the table that each row came from."""
        return np.arange(self._table.size) if self._rows is None else self._rows

    def __len__(self) -> int:
        return len(self.ids)

    def __contains__(self, name: object) -> bool:
        return name in self._table.columns

    def __iter__(self) -> Iterator[Traces]:
        return (self._at(np.array([case])) for case in range(len(self)))

    def __getitem__(self, name: str) -> Any:
        """A signal's value in each row."""
        if name not in self:
            raise KeyError(f"the log has no signal {name!r}. For some cases, call select(ids)")
        values = self.stored(name)
        return values.strings() if isinstance(values, labels.Labels) else values

    def stored(self, name: str) -> Any:
        """A signal's rows as they are kept, which for labels is not as strings."""
        return self._table.columns[name].values()

    def __repr__(self) -> str:
        names = ", ".join(self.names[:_NAMES_SHOWN]) + ", ..." * (len(self.names) > _NAMES_SHOWN)
        cases = f"{len(self):,} case{'s' * (len(self) != 1)}"
        return f"<Traces: {cases}, {self._table.size:,} rows of {names}>"

    def select(self, ids: Any) -> Traces:
        """The log of one case, or of a list of them, by their ids."""
        return self._at(places_of(ids, self.ids))

    def split(self, values: Any) -> list[Any]:
        """A value for each row, such as a result of `every_step`, as an array for each case."""
        self._require_rows("what is split", values)
        ends = np.cumsum(self.lengths).tolist()
        return [values[start:end] for start, end in zip([0, *ends], ends, strict=False)]

    def assign(self, **signals: Any) -> Traces:
        """The log with more signals, or new values for some. Each has a value for each row."""
        for name, values in signals.items():
            self._require_rows(f"signal {name!r}", values)
        new = {name: Column(columns.read, values, name) for name, values in signals.items()}
        log = copy.copy(self)
        log._table = self._table._replace(columns=self._table.columns | new)
        return log

    def run(
        self,
        again: Callable[..., Any],
        framework: Framework,
        plan: Plan,
        thresholds: Sequence[Any],
        **options: Any,
    ) -> Any:
        """Make any call, for a front end."""
        batches = Batches(self, plan, thresholds, options)
        results, cases = batches.each(lambda x: again(x.plan, x.thresholds, x.signals, **x.options))
        lengths = self.lengths if options.get("every_step") else None
        return groups.joined(framework.xp, results, cases, lengths)

    def scored(self, start: int) -> int:
        """How many steps a call with `every_step` scores."""
        counts = np.minimum(self.lengths, -start) if start < 0 else self.lengths - start
        return int(counts.clip(min=0).sum())

    def _require_rows(self, what: str, values: Any) -> None:
        if len(values) != self._table.size:
            raise ValueError(f"{what} has {len(values)} rows, but the log has {self._table.size}")

    def _at(self, cases: Index) -> Traces:
        rows = groups.ranges(groups.starts_of(self.lengths)[cases], self.lengths[cases])
        log = copy.copy(self)
        log.ids, log.lengths, log._table = (
            self.ids[cases],
            self.lengths[cases],
            self._table.at(rows),
        )
        log._rows = rows if self._rows is None else self._rows[rows]
        return log
