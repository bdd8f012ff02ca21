"""Windows as other tools write them: what is read, and what the errors advise."""

import datetime
import itertools

import numpy as np
import pytest

import veriltl as tl
from veriltl.numpy import holds

p = tl.signal("p")


@pytest.mark.parametrize(
    ("text", "window"),
    [
        ("[:4]", (0, 4)),
        ("[..4]", (0, 4)),
        ("[4:]", (4, None)),
        ("[4,*]", (4, None)),
        ("[2*2,*)", (4, None)),
        ("[:5min]", (0, "300s")),
        ("[0,2h]", (0, datetime.timedelta(hours=2))),
        ("[1.5 h,30d]", ("90min", datetime.timedelta(days=30))),
        ("[1,2d]", ("24h", "2d")),
        ("[1min:]", ("60s", None)),
    ],
)
def test_spellings(text, window):
    for dialect in ("default", "paper"):
        assert tl.parse(f"F{text} p", dialect) is tl.eventually(p, window)
    assert tl.parse(f"p S{text} p") is tl.since(p, p, window)


def test_the_new_units_stay_names():
    names = {"d": 2, "h": 3, "min": 1}
    assert tl.parse("F[min,d*h] p", names=names) is tl.eventually(p, (1, 6))
    assert tl.parse("F[0,d d] p", names=names) is tl.eventually(p, (0, "48h"))


def test_hours_select_by_the_clock():
    times = np.array([0, 7200, 7201])
    assert holds("F[0,2h] p", {"p": [[0, 1, 0], [0, 0, 1]]}, times=times).tolist() == [True, False]


@pytest.mark.parametrize(
    ("dialect", "text", "advice"),
    [
        ("default", "G[3] p", "write G[0,3] for all up to 3, or G[3,3] for 3 alone"),
        ("default", "a[0] U[2s] F[1] p", "write U[0,2s]"),
        ("spot", "F[3] X[2] p", "write F[0,3]"),
        ("breach", "alw_[3] x[t] > 0", "write alw_[0,3]"),
        ("default", "p0U[0,3]p1", "write 'p0 U[0,3] p1'"),
        ("default", "G[0,2](p0R[0:3]p1U[1,2]!p2)", "write 'p0 R[0:3] p1'"),
        ("default", "GF[0,3]p", "write 'G F[0,3] p'"),
        ("default", "F[0,5m] p", "one of the units d, h, min, s"),
        ("default", "F[:] p", "expected a number"),
        ("default", "F[*,4] p", "expected a number"),
        ("default", "F[0,4*] p", "expected a number"),
    ],
)
def test_errors_show_the_spelling_that_works(dialect, text, advice):
    with pytest.raises(tl.FormulaSyntaxError) as caught:
        tl.parse(text, dialect)
    assert advice in str(caught.value)


def test_the_translation_of_mltl():
    """MLTL's until and release with the window [2,4], on every trace that is long enough."""
    traces = np.array([*itertools.product([False, True], repeat=10)]).reshape(-1, 2, 5)

    def until(left, right):
        return np.any([right[:, k] & left[:, 2:k].all(1) for k in (2, 3, 4)], 0)

    signals = {"p": traces[:, 0], "q": traces[:, 1]}
    assert (holds("F[2,2](p U[0,2] q)", signals) == until(signals["p"], signals["q"])).all()
    assert (holds("G[2,2](p R[0,2] q)", signals) != until(~signals["p"], ~signals["q"])).all()
