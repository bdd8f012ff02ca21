"""The theories and the export are the ones that Isabelle last checked."""

import runpy
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
stale_parts = runpy.run_path(str(ROOT / "scripts" / "proofs.py"))["stale_parts"]


def test_theories_and_export_match_the_record():
    assert stale_parts(ROOT) == [], "run `make proofs`, and commit what it writes"


@pytest.mark.parametrize(
    ("changed", "part"),
    [
        ("isabelle/spec/Specification.thy", "theories"),
        ("isabelle/engine/New.thy", "theories"),
        ("isabelle/ROOT", "theories"),
        ("isabelle/audit.ML", "theories"),
        ("ocaml/generated/verified.ml", "export"),
        ("bindings/generated/kernels.inc", "kernels"),
        ("bindings/generated/routines.inc", "routines"),
    ],
)
def test_any_change_is_noticed(tmp_path, changed, part):
    for folder in ("isabelle", "ocaml/generated", "bindings/generated"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    with (tmp_path / changed).open("a") as file:
        file.write("\n")
    assert stale_parts(tmp_path) == [part]
