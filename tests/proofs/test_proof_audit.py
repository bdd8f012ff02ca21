"""The audit that guards the export fails the build for each way round a proof."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

AUDIT = Path(__file__).resolve().parents[2] / "isabelle" / "audit.ML"
ISABELLE = shutil.which(os.environ.get("ISABELLE") or "isabelle")
CHEAT = r'lemma wrong: "False" by (tactic \<open>Skip_Proof.cheat_tac \<^context> 1\<close>)'
CASES = {
    "Skipped": ('lemma "False" sorry', 'Theory Skipped holds "sorry"'),
    "Abandoned": ('lemma "False" oops', 'Theory Abandoned holds "oops"'),
    "Asserted": ('axiomatization where wrong: "False"', 'Theory Asserted holds "axiomatization"'),
    "Cheated": (CHEAT, "An oracle is behind Cheated.wrong"),
    "Honest": ('lemma right: "True" by simp', "Finished Honest"),
}


@pytest.mark.slow
@pytest.mark.skipif(ISABELLE is None, reason="Isabelle is not installed")
def test_audit_rejects_all_but_honest_proofs(tmp_path):
    for name, (body, _) in CASES.items():
        folder = tmp_path / name
        folder.mkdir()
        shutil.copy(AUDIT, folder)
        (folder / f"{name}.thy").write_text(f"theory {name} imports Complex_Main begin {body} end")
        (folder / "Check.thy").write_text(
            f'theory Check imports {name} begin ML_file "audit.ML" ML "audit @{{theory}}" end'
        )
        (folder / "ROOT").write_text(
            f"session {name} = HOL + options [quick_and_dirty] theories Check"
        )
    (tmp_path / "ROOTS").write_text("\n".join(CASES))
    command = [ISABELLE, "build", "-c", "-j2", "-D", tmp_path]
    output = subprocess.run(command, capture_output=True, text=True).stdout
    for name, (_, message) in CASES.items():
        assert message in output
        assert (f"{name} FAILED" in output) == (name != "Honest")
