"""Building the tests' own C and OCaml, the C also for aarch64 under qemu-user."""

import hashlib
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from bindings.build import BINDINGS, BUILD, ROOT

C_SOURCES, OCAML_SOURCES = Path(__file__).parent / "kernels", Path(__file__).parent / "ocaml"
VECTOR = BINDINGS / "vector"
EXPORT = ROOT / "ocaml" / "generated" / "verified.ml"
COLUMNS = BINDINGS / "monitor" / "columns.c"
CROSS_COMPILER, EMULATOR = "aarch64-linux-gnu-gcc -static", "qemu-aarch64"

needs_aarch64 = pytest.mark.skipif(
    not (shutil.which(CROSS_COMPILER.split()[0]) and shutil.which(EMULATOR)),
    reason="needs gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user",
)


def c_program(compiler, program, *arguments):
    """Compile and link with the library's own flags."""
    command = [*compiler.command, *compiler.flags, *arguments, "-lm", "-o", program]
    subprocess.run(command, check=True)
    return program


def ocaml_program(*sources):
    """The program of these files, which is kept for as long as none of them changes.

    It is linked with the C that the export calls.
    """
    digest = hashlib.sha256(b"".join(each.read_bytes() for each in (COLUMNS, *sources))).hexdigest()
    program = BUILD / f"{sources[-1].stem}-{digest[:16]}"
    if not program.exists():
        BUILD.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=BUILD) as folder:
            copies = [shutil.copy(source, folder) for source in sources]
            command = ["ocamlopt", "-w", "-a", COLUMNS, *copies, "-o", "run"]
            subprocess.run(command, cwd=folder, check=True)
            Path(folder, "run").replace(program)
    return program
