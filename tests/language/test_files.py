"""Formulas from files, however they were saved."""

import pickle
import sys
import warnings

import pytest

import veriltl as tl
from veriltl._text import statements

TEXTS = {
    "default": "# Größe ≤ 2 €\nlow := x < 2\nG[0,3] low\n",
    "paper": "# Größe\nlow := x < 2\nG[0,3] low",
    "spot": "# Größe\nF other\nlow := x < 2\nG[0:3] low\n",
    "rtamt": "// Größe\nfloat x\nconst float c = 2\nlow = x < c\nalways[0:3] low\n",
    "breach": "# Größe\nparam c=2\nlow := x[t] < c\nphi := alw_[0,3] low\n",
}


@pytest.fixture
def save(tmp_path):
    def write(text, encoding="utf-8"):
        path = tmp_path / "spec.stl"
        path.write_bytes(text.encode(encoding, "replace"))
        return path

    return write


@pytest.mark.parametrize("dialect", TEXTS)
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"],
)
def test_encodings_and_line_ends_give_the_same_formula(save, dialect, encoding):
    for line_end in ("\n", "\r\n", "\r"):
        path = save(TEXTS[dialect].replace("\n", line_end), encoding)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert tl.read(path, dialect) == tl.parse("G[0,3] x < 2")
            assert tl.read(str(path), dialect, "low") == tl.parse("x < 2")


def test_a_name_in_a_code_page_is_not_guessed_silently(save):
    with pytest.warns(UserWarning, match="Windows-1252.*'Größe'.*encoding="):
        assert tl.read(save("¬“Größe”", "cp1252")) == ~tl.signal("Größe")
    assert tl.read(save("θ < 1", "cp1253"), encoding="cp1253") == (tl.signal("θ") < 1)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_error_has_the_file_line_and_column(save, line_end, encoding):
    path = save(f"float x{line_end}{line_end}out = x <= ){line_end}", encoding)
    with pytest.raises(tl.FormulaSyntaxError) as caught:
        tl.read(path, "rtamt")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.path, error.line, error.column) == (str(path), 3, 12)
    assert str(error).startswith(f"{path}, line 3, column 12: expected")


def test_a_cut_file_says_where(save):
    path = save("a &\nb", "utf-16")
    path.write_bytes(path.read_bytes()[:-1])
    with pytest.raises(tl.FormulaSyntaxError, match="line 2, column 1: the file is not utf-16"):
        tl.read(path)


def test_an_unknown_name_lists_the_formulas(save):
    with pytest.raises(ValueError, match=r"spec\.stl has no formula named 'lwo': it has low, phi"):
        tl.read(save(TEXTS["breach"]), "breach", name="lwo")


def test_what_is_not_read_spoils_only_the_formulas_that_use_it(save):
    path = save("jump := x[t/2] > 1\nlow := x[t] < c\ncalm := alw (not jump)")
    assert tl.read(path, "breach", "low", names={"c": 2}) == tl.parse("x < 2")
    with pytest.raises(tl.FormulaSyntaxError, match=r"line 1, column 9: 'x\[t/2\]'"):
        tl.read(path, "breach")


BOOKS = {
    "default": "T := 3\ngap := x - 2\nnear := d[i] < 1\nlow := gap < 0\ncalm := G[0,T] low\n"
    "met := exists i: near\nup := on",
    "rtamt": "const int T = 3\ngap = x - 2\nlow = gap < 0\ncalm = always[0:T] low\nup = on - 1",
    "breach": "param T=3\nlow := x[t] - 2 < 0\ncalm := alw_[0,T] low\nup := on[t]",
}


@pytest.mark.parametrize("dialect", BOOKS)
def test_an_ellipsis_gives_every_named_formula(save, dialect):
    path = save(BOOKS[dialect])
    rules = tl.read(path, dialect, name=..., names={"T": 4})
    assert list(rules) == ["low", "calm", *["met"] * (dialect == "default"), "up"]
    assert rules == {name: tl.read(path, dialect, name, names={"T": 4}) for name in rules}
    assert rules["calm"] == tl.parse("G[0,4] x - 2 < 0")


def test_an_ellipsis_reads_each_definition_once(save, monkeypatch):
    calls, read_term = [], statements.read_term
    monkeypatch.setattr(statements, "read_term", lambda *a: calls.append(1) or read_term(*a))
    rules = tl.read(save("\n".join(f"r{i} := G(x < {i})" for i in range(80))), name=...)
    assert len(rules) == len(calls) == 80


@pytest.mark.parametrize(
    ("text", "message", "kept"),
    [
        ("a := G p\nF q", "line 2.*has no name", "G p"),
        ("a := G p\na := F q", "line 1.*called 'a' too", "F q"),
    ],
)
def test_an_ellipsis_leaves_no_formula_out_silently(save, text, message, kept):
    with pytest.warns(UserWarning, match=message):
        assert tl.read(save(text), name=...) == {"a": tl.parse(kept)}


@pytest.mark.parametrize(
    ("dialect", "text", "message"),
    [
        ("default", "T := 3\nG[0,T] p", "names no formula"),
        ("default", "a := p\nb := G d[i] < 1", "line 2.*the index i"),
        ("breach", "jump := x[t/2] > 1\nlow := x[t] < 1", "line 1.*is not read"),
    ],
)
def test_an_ellipsis_refuses_what_it_cannot_give(save, dialect, text, message):
    with pytest.raises(ValueError, match=message):
        tl.read(save(text), dialect, name=...)


@pytest.mark.parametrize("text", ["G a\nF b", "G a;\nF b;"])
def test_two_nameless_formulas_get_no_advice_that_would_drop_one(save, text):
    with pytest.raises(tl.FormulaSyntaxError) as caught:
        tl.read(save(text))
    assert "rtamt" not in caught.value.args[0].removeprefix(caught.value.path)
    assert ";" in text or "join the two with 'and', or give each a name" in str(caught.value)


def test_nothing_is_imported(save, tmp_path, monkeypatch):
    (tmp_path / "own_messages.py").write_text("class Pose: ...")
    monkeypatch.syspath_prepend(tmp_path)
    path = save("from own_messages import Pose\nPose pose\npose.x > 1")
    assert tl.read(path, "rtamt").signals() == ("pose.x",)
    assert "own_messages" not in sys.modules


def test_empty_missing_and_huge_files(save, tmp_path):
    with pytest.raises(tl.FormulaSyntaxError, match="expected a formula"):
        tl.read(save(""))
    with pytest.raises(FileNotFoundError):
        tl.read(tmp_path / "none.stl")
    for size in (5_000_001, 20_000_005):
        with pytest.raises(ValueError, match="limit of 5,000,000"):
            tl.read(save("p".ljust(size)))
