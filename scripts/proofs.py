"""Check the theories with Isabelle, export the OCaml and the kernels, and record their digests.

Isabelle is taken from $ISABELLE, else from the PATH. Only the standard library is used, so that
this runs in an image that holds Isabelle and little else.
"""

import argparse
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SESSION = "Veriltl"
THEORIES = Path("isabelle")
GENERATED = {
    "export": Path("ocaml/generated/verified.ml"),
    "kernels": Path("bindings/generated/kernels.inc"),
    "routines": Path("bindings/generated/routines.inc"),
}
RECORD = THEORIES / "checked.json"


def theory_digest(root: Path) -> str:
    """Hash the name and the content of every file that `isabelle build` reads."""
    folder = root / THEORIES
    files = [folder / "ROOT", *folder.rglob("*.thy"), *folder.rglob("*.ML")]
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(folder).as_posix() for path in files):
        digest.update(name.encode() + b"\0")
        digest.update(hashlib.sha256((folder / name).read_bytes()).digest())
    return digest.hexdigest()


def digests(root: Path) -> dict[str, str]:
    """The digest of the theories, and of each file that is generated from them."""
    return {"theories": theory_digest(root)} | {
        part: hashlib.sha256((root / path).read_bytes()).hexdigest()
        for part, path in GENERATED.items()
    }


def stale_parts(root: Path) -> list[str]:
    """Name whichever of the theories and the generated files no longer match the record."""
    record = json.loads((root / RECORD).read_text())
    return [part for part, digest in digests(root).items() if record.get(part) != digest]


def isabelle_version(isabelle: str) -> str:
    """The name of a release, or the revision of a copy that is not one."""

    def ask(*words: str) -> str:
        return subprocess.run([isabelle, *words], capture_output=True, text=True).stdout.strip()

    version = ask("getenv", "-b", "ISABELLE_IDENTIFIER") or ask("version", "-i")
    if not version:
        sys.exit(f"{isabelle} reports neither a release nor a revision to record.")
    return version


def check_and_export(isabelle: str) -> dict[Path, bytes]:
    """Check every proof afresh, and return what each generated file should hold."""
    session = ["-d", str(ROOT / THEORIES)]
    strict = ["-o", "quick_and_dirty=false", "-o", "skip_proofs=false"]
    with tempfile.TemporaryDirectory() as folder:
        for command in (
            ["build", "-c", "-v", *strict, *session, SESSION],
            ["export", "-n", *session, "-O", folder, "-x", "*:code/**", SESSION],
        ):
            if subprocess.run([isabelle, *command]).returncode:
                sys.exit(f"`isabelle {command[0]}` failed. Nothing was written.")
        code = {}
        for path in GENERATED.values():
            (exported,) = Path(folder).rglob(f"{path.stem}.*")
            code[path] = exported.read_bytes()
        return code


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--check", action="store_true", help="write nothing, and fail if the export would change"
    )
    only_check = parser.parse_args().check
    isabelle = shutil.which(os.environ.get("ISABELLE") or "isabelle")
    if isabelle is None:
        sys.exit(
            "Isabelle was not found. Install a release from https://isabelle.in.tum.de, and put "
            "its bin/ on the PATH or set ISABELLE to its bin/isabelle."
        )
    version = isabelle_version(isabelle)
    theories = theory_digest(ROOT)
    code = check_and_export(isabelle)
    if theory_digest(ROOT) != theories:
        sys.exit("A theory changed while it was being checked. Nothing was written.")

    if not only_check:
        for path, content in code.items():
            (ROOT / path).parent.mkdir(parents=True, exist_ok=True)
            (ROOT / path).write_bytes(content)
        record = {"isabelle": version} | digests(ROOT)
        (ROOT / RECORD).write_text(json.dumps(record, indent=2) + "\n")
        print(f"Checked with Isabelle {version}. Wrote {', '.join(map(str, code))} and {RECORD}.")
        return

    if stale := stale_parts(ROOT):
        sys.exit(f"{RECORD} does not match the {' and the '.join(stale)}. Run `make proofs`.")
    recorded = json.loads((ROOT / RECORD).read_text())["isabelle"]
    if version != recorded:
        print(f"The proofs pass on {version}. The export is from {recorded}: it was not compared.")
    elif changed := [path for path in code if code[path] != (ROOT / path).read_bytes()]:
        sys.exit(f"{changed[0]} is not what Isabelle {version} exports. Run `make proofs`.")
    else:
        print(f"The proofs pass on {version}, and the export is unchanged.")


if __name__ == "__main__":
    main()
