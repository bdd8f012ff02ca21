"""Build the shared library, and cffi's description of it.

dune makes one object of the OCaml and its runtime, and the compiler in $CC builds the C and links.
Run as a script, this puts both files into the checkout's package. setup.py calls it for wheels.
"""

from __future__ import annotations

import argparse
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

BINDINGS = Path(__file__).resolve().parent
ROOT = BINDINGS.parent
BUILD = ROOT / "_build"
FOLDERS = sorted({each.parent for each in BINDINGS.rglob("*") if each.suffix in (".c", ".inc")})

# The proofs about rounding assume that the compiler fuses and regroups no arithmetic.
FLAGS = [
    *("-std=gnu11", "-fPIC", "-pthread", "-ffp-contract=off", "-fno-math-errno"),
    *("-Wall", "-Wextra", "-Wno-unused-parameter"),
    *(f"-I{folder}" for folder in FOLDERS),
]
# This only changes the order of independent instructions, which speeds up the long kernels.
GCC_FLAGS = [
    *("-fschedule-insns", "-fsched-pressure", "--param=sched-pressure-algorithm=2"),
    "-fno-semantic-interposition",
]
INSTRUCTIONS = {
    "avx2": ["-mavx2", "-mfma"],
    "avx512": ["-mavx2", "-mfma", "-mavx512f", "-mavx512dq", "-mavx512vl"],
}


def _run(command: Sequence[object], failure: str) -> None:
    if subprocess.run([*map(str, command)], check=False).returncode:
        sys.exit(f"{failure}; the messages are above.")


class Compiler:
    """A C compiler, such as "clang" or "zig cc -target aarch64-macos", with any further flags.

    Those may choose a level of optimisation, and with -g the library keeps its debugging data.
    """

    def __init__(self, command: str | None = None) -> None:
        self.command = shlex.split(command or os.environ.get("CC") or "cc")
        tools = "ocamlopt", "dune", self.command[0]
        if missing := [tool for tool in tools if shutil.which(tool) is None]:
            sys.exit(
                "Building veriltl needs OCaml, dune and a C compiler; not found: "
                f"{', '.join(missing)}."
                "\nOn Debian or Ubuntu: sudo apt-get install ocaml ocaml-dune gcc libc6-dev"
                "\nOn macOS: xcode-select --install; brew install ocaml dune"
            )
        self._macros = subprocess.check_output(
            [*self.command, "-dM", "-E", "-x", "c", os.devnull], text=True
        )
        ocaml = subprocess.check_output(["ocamlopt", "-where"], text=True).strip()
        self.flags = [*FLAGS, "-isystem", ocaml]
        if not any(word.startswith("-O") for word in self.command):
            self.flags = ["-O2", *self.flags, *([] if self.defines("__clang__") else GCC_FLAGS)]

    def defines(self, macro: str) -> bool:
        """Whether the compiler predefines a macro, which tells what it is and what it targets."""
        return f"#define {macro} " in self._macros

    def flags_for(self, source: Path) -> list[str]:
        """The flags of one file, with those of the instruction set that its name starts with."""
        return [*self.flags, *INSTRUCTIONS.get(source.stem.partition("_")[0], [])]

    def objects(self, folders: Sequence[Path] = FOLDERS) -> list[Path]:
        """Compile the C in these folders, but for what is unchanged since the last time."""
        sources = sorted(source for folder in folders for source in folder.glob("*.c"))
        if not self.defines("__x86_64__"):
            sources = [each for each in sources if each.stem.partition("_")[0] not in INSTRUCTIONS]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(self._object, sources))

    def _object(self, source: Path) -> Path:
        command = [*self.command, *self.flags_for(source), str(source)]
        text = subprocess.run([*command, "-E", "-P"], capture_output=True, check=False).stdout
        folder = (
            BUILD / hashlib.sha256(repr([*command[:-1], self._macros]).encode()).hexdigest()[:8]
        )
        target = folder / f"{source.stem}-{hashlib.sha256(text).hexdigest()[:16]}.o"
        if not target.exists():
            folder.mkdir(parents=True, exist_ok=True)
            for stale in folder.glob(f"{source.stem}-*.o"):
                stale.unlink()
            partial = target.with_suffix(f".{os.getpid()}")
            _run([*command, "-c", "-o", partial], f"{source.name} did not compile")
            partial.replace(target)
        return target

    def link(self, objects: Sequence[Path], library: Path) -> None:
        """Make a library that exports only veriltl's functions."""
        if self.defines("__APPLE__"):
            options = ["-Wl,-exported_symbol,_veriltl_*"]
        else:
            script = BUILD / "exports.map"
            script.write_text("{ global: veriltl_*; local: *; };\n")
            options = [f"-Wl,--version-script={script},-z,nodelete,-z,noexecstack", "-ldl"]
        options += [] if "-g" in self.command else ["-Wl,-S"]
        command = [*self.command, "-shared", "-pthread", *objects, *options, "-lm", "-o", library]
        _run(command, "veriltl's library did not link")


def ocaml_object() -> Path:
    """Build the export, the glue and the OCaml runtime as one object."""
    folder = BUILD / "ocaml"
    BUILD.mkdir(exist_ok=True)
    command = ["dune", "build", "--no-print-directory", "--root", ROOT / "ocaml"]
    _run([*command, "--build-dir", folder, "./entry.exe.o"], "dune could not build veriltl's OCaml")
    return folder / "default" / "entry.exe.o"


def write_declarations(path: Path) -> None:
    """Write the module that lets cffi call the library without parsing C at import."""
    from cffi import FFI

    names = "veriltl.h", "stamps.h", "replay/pool.h"
    files = [*(BINDINGS / name for name in names), *sorted(BINDINGS.glob("veriltl_*.h"))]
    header = [line for file in files for line in file.read_text().splitlines()]
    ffi = FFI()
    ffi.cdef("\n".join(line for line in header if not line.startswith("#")))
    ffi.set_source("veriltl._ffi", None, compiler_verbose=False)
    ffi.emit_python_code(str(path))


def build(package: Path, command: str | None = None) -> None:
    """Put libveriltl.so and _ffi.py into the folder ``package``, with that compiler or $CC."""
    compiler = Compiler(command)
    objects = [ocaml_object(), *compiler.objects()]
    package.mkdir(parents=True, exist_ok=True)
    # Replace the files whole: writing into a library crashes the processes that have it loaded.
    with tempfile.TemporaryDirectory(dir=package) as scratch:
        compiler.link(objects, Path(scratch, "libveriltl.so"))
        write_declarations(Path(scratch, "_ffi.py"))
        for file in Path(scratch).iterdir():
            file.replace(package / file.name)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package", nargs="?", type=Path, default=ROOT / "python" / "veriltl")
    build(parser.parse_args().package)
