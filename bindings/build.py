"""Build the shared library with dune, and cffi's description of it.

Run as a script, it puts both into the checkout's package. setup.py calls it for wheels.
"""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = "ocaml/entry.so"


def require_tools() -> None:
    """Exit, naming the packages to install, unless the compilers are on the PATH."""
    missing = [tool for tool in ("ocamlopt", "dune", "gcc") if shutil.which(tool) is None]
    if missing:
        sys.exit(
            f"Building veriltl needs OCaml, dune and a C compiler; not found: {', '.join(missing)}."
            "\nOn Debian or Ubuntu: sudo apt-get install ocaml ocaml-dune gcc libc6-dev"
        )


def write_declarations(path: Path) -> None:
    """Write the module that lets cffi call the library without parsing C at import."""
    from cffi import FFI

    header = (ROOT / "bindings" / "veriltl.h").read_text().splitlines()
    ffi = FFI()
    ffi.cdef("\n".join(line for line in header if not line.startswith("#")))
    ffi.set_source("veriltl._ffi", None, compiler_verbose=False)
    ffi.emit_python_code(str(path))


def build(package: Path) -> None:
    """Put libveriltl.so and _ffi.py into the folder ``package``."""
    require_tools()
    command = ["dune", "build", "--root", ".", "--build-dir", "_build", TARGET]
    if subprocess.run(command, cwd=ROOT, check=False).returncode:
        sys.exit("dune could not build veriltl's library; its messages are above.")
    package.mkdir(parents=True, exist_ok=True)
    # Replace the files whole: writing into a library crashes the processes that have it loaded.
    with tempfile.TemporaryDirectory(dir=package) as scratch:
        shutil.copyfile(ROOT / "_build" / "default" / TARGET, Path(scratch, "libveriltl.so"))
        write_declarations(Path(scratch, "_ffi.py"))
        for file in Path(scratch).iterdir():
            file.replace(package / file.name)


if __name__ == "__main__":
    build(ROOT / "python" / "veriltl")
