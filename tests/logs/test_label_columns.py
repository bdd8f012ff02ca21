"""Signals that hold strings or are categorical, in a log and in plain signals."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import torch

import veriltl as tl
from call.fronts import every_front
from veriltl.numpy import holds

pytestmark = pytest.mark.filterwarnings("error")

STEPS = ["order", "pay", "ship", "order"]
COLUMNS = {
    "list": list,
    "array": np.array,
    "objects": lambda x: np.array(x, object),
    "bytes": lambda x: np.array(x, "S"),
    "series": pd.Series,
    "categorical": pd.Categorical,
    "arrow-backed": lambda x: pd.Series(x, dtype=pd.ArrowDtype(pa.string())),
    "polars": pl.Series,
    "polars categorical": lambda x: pl.Series(x, dtype=pl.Categorical),
    "enum": lambda x: pl.Series(x, dtype=pl.Enum(["ship", "pay", "order"])),
    "arrow": pa.array,
    "dictionary": lambda x: pa.chunked_array(
        [pa.array(y).dictionary_encode() for y in (x[:2], x[2:])]
    ),
}
in_both = pytest.mark.parametrize("wrap", [dict, tl.traces], ids=["plain", "log"])


@in_both
@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_every_kind_of_column(column, wrap):
    signals = wrap({"act": column(STEPS)})
    for spec in ('act == "order"', "order == act", tl.signal("act") == "order"):
        assert holds(spec, signals, every_step=True).tolist() == [True, False, False, True]


@every_front
@pytest.mark.parametrize("table", [dict, pd.DataFrame, pl.DataFrame, pa.table, tl.traces])
def test_a_comparison_is_a_fact_and_the_margin_is_that_of_the_numbers(front, table):
    signals = table({"act": STEPS, "x": [9.0, 9.0, -3.0, 9.0]})
    assert front.robustness("G(act == ship -> x <= 2)", signals) == 5
    assert front.robustness("F(act == ship)", signals) == np.inf
    assert front.loss("G(act != pay | x <= 2)", signals, gamma=0) == 7


@in_both
def test_labels_leave_the_dtype_and_the_gradient_alone(wrap):
    x = torch.tensor([9.0, 9.0, 4.0, 9.0], requires_grad=True)
    loss = tl.loss("X X(act == ship -> x <= 2)", wrap({"act": STEPS, "x": x}))
    loss.sum().backward()
    assert loss.dtype == torch.float32 and x.grad.tolist() == [0, 0, 1, 0]


@in_both
def test_two_signals_compare_by_their_text(wrap):
    signals = wrap({"a": pd.Categorical([*"xyz"], [*"zyx"]), "b": [*"wyy"]})
    assert holds("a == b", signals, every_step=True).tolist() == [False, True, False]
    assert holds("b != prev(b)", signals, every_step=True).tolist() == [False, True, False]


def test_a_padded_batch_and_a_label_for_each_trace():
    signals = {"act": [["a", "b"], ["b", None]], "goal": [["b"], ["a"]]}
    assert holds("F(act == goal)", signals, lengths=[2, 1]).tolist() == [True, False]


@in_both
@pytest.mark.parametrize("blank", [None, np.nan, pd.NA])
def test_a_missing_label_is_a_gap(wrap, blank):
    signals = wrap({"act": [blank, "ship"]})
    assert holds("F(act == ship)", signals)
    with pytest.raises(ValueError, match=r"'act' .* step 0"):
        holds("G(act == ship)", signals)


@in_both
def test_a_label_that_never_occurs(wrap):
    with pytest.warns(
        UserWarning, match="'shipp' never occurs .* nearest is 'ship', as in act == "
    ) as caught:
        assert not holds("F(act == shipp)", wrap({"act": STEPS}))
        assert holds("G(act != shipp)", wrap({"act": STEPS}))
    assert len(caught) == 1 and caught[0].filename == __file__
    assert not holds("F(act == lost)", wrap({"act": pd.Categorical(["ship"], ["ship", "lost"])}))


def test_a_label_of_another_case_occurs():
    log = tl.traces([{"act": ["a"] * 9000}, {"act": ["b"]}])
    assert holds("F(act == b)", log).tolist() == [False, True]
    assert not holds("F(act == b)", log.select(0))


def test_a_label_in_two_spellings():
    with pytest.warns(UserWarning, match="holds 'Ship ' as well as 'ship'"):
        holds("G(act == ship)", {"act": ["ship", "Ship "]})


@in_both
def test_a_label_that_is_the_name_of_a_signal_too(wrap):
    signals = wrap({"act": STEPS, "order": ["A-17"] * 4})
    with pytest.warns(UserWarning, match=r'write label\("order"\)'):
        assert not holds('act == "order"', signals)
    assert holds('act == label("order")', signals)


def test_a_column_with_nothing_filled_in_is_all_gaps():
    log = tl.traces(pd.DataFrame({"act": [np.nan, np.nan]}))
    with pytest.warns(UserWarning, match="never occurs"), pytest.raises(ValueError, match="'act'"):
        holds("G(act == ship)", log)


def test_categories_that_are_numbers_stay_numbers():
    assert holds("G(gear == top)", {"gear": pd.Categorical([3, 3]), "top": [3, 3]})


def test_labels_are_not_numbers():
    log = tl.traces({"level": ["1.5", "2", "n/a"], "act": STEPS[:3], "ship": [1, 1, 1]})
    with pytest.raises(ValueError, match=r"'level' holds labels.* include 'n/a'"):
        holds("G(level < 9)", log)
    with pytest.raises(ValueError, match=r'label\("ship"\)'):
        holds('F(act == "ship")', log)
    assert holds('F(act == label("ship"))', log)
