"""Formulas from files, however they were saved."""

import pickle
import sys
import warnings

import pytest

import veriltl as tl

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
