"""The benchmark of logs gives the right verdicts, on a table of the shape that it claims."""

import numpy as np
import pytest

from experiments.bench import logs


@pytest.mark.parametrize("order", logs.ORDERS)
def test_the_verdicts_are_those_that_pandas_finds(order):
    table = logs.event_log(20_000, order)
    sizes = table.groupby("case").size()
    assert len(table) == 20_000 and len(sizes) == 200 and sizes.max() > 900 * sizes.median()
    rows = table.sort_values(["case", "time"], kind="stable")
    shipped = rows.time.where(rows.activity == "ship").groupby(rows.case).bfill()
    prompt = (rows.activity != "order") | (shipped - rows.time <= np.timedelta64(2, "h"))
    expected = (prompt & (rows.level < 99.9)).groupby(rows.case).all()
    assert 0 < expected.mean() < 1 and logs.verdicts(table).tolist() == expected.tolist()


@pytest.mark.slow
def test_the_table_has_a_row_for_each_order():
    heading, rows = logs.measure(1, [20_000])
    assert [row[1] for row in rows] == [*logs.ORDERS] and {len(row) for row in rows} == {
        len(heading)
    }
