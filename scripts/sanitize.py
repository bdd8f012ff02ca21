"""Run the library's tests under the sanitizers. Run it with `make sanitize`, which needs gcc.

Each build goes into a copy of the package under _build/, beside the checkout's own library.
The OCaml is not instrumented, and has its own checks of bounds.
"""

from __future__ import annotations

import argparse
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NATIVE = "tests/native"
ENTRIES = "native", "native_fuzz", "replay", "machine", "tries", "probability_entry"
RAW = [f"{NATIVE}/test_{name}.py" for name in ENTRIES]
MONITOR = ["tests/monitor/test_lockstep.py", "tests/monitor/test_relying.py"]
AUTOMATA = ["tests/automata/test_language.py"]
BOOKS_AND_LOGS = ["tests/books/test_books.py", "tests/logs/test_calls.py"]
KERNELS = [f"{NATIVE}/test_kernels.py", f"{NATIVE}/test_operations.py"]
THREADS = [f"{NATIVE}/test_replay.py", f"{NATIVE}/test_host_process.py"]
WITH_THREADS = "change_no_bit or whatever_the_threads or eight_threads or first_caller"

# Python's own leaks are not ours, and a report must get past pytest's capture of the output.
OPTIONS = {
    "ASAN_OPTIONS": "detect_leaks=0",
    "UBSAN_OPTIONS": "print_stacktrace=1",
    "TSAN_OPTIONS": "halt_on_error=1",
    "OPENBLAS_NUM_THREADS": "1",
}


def test(flags: str, runtime: str, arguments: list[str]) -> None:
    """Build with a sanitizer's flags, and run pytest with its runtime loaded first."""
    folder, compiler = ROOT / "_build" / runtime, f"gcc -O0 -g {flags}"
    shutil.rmtree(folder, ignore_errors=True)
    shutil.copytree(ROOT / "python" / "veriltl", folder / "veriltl")
    runpy.run_path(str(ROOT / "bindings" / "build.py"))["build"](folder / "veriltl", compiler)
    # Without the C++ library from the start, a sanitizer cannot pass on torch's exceptions.
    preloaded = [
        subprocess.check_output(["gcc", f"-print-file-name={name}.so"], text=True).strip()
        for name in (runtime, "libstdc++")
    ]
    settings = {"CC": compiler, "PYTHONPATH": str(folder), "LD_PRELOAD": " ".join(preloaded)}
    # gcc's sanitizers cannot start in an address space that is as random as newer kernels make it.
    fixed = ["setarch", os.uname().machine, "--addr-no-randomize"]
    if subprocess.run([*fixed, "true"], capture_output=True, check=False).returncode:
        fixed = []
    variables = [f"{name}={value}" for name, value in (OPTIONS | settings).items()]
    command = [*fixed, "env", *variables, sys.executable, "-m", "pytest", "--capture=sys"]
    if subprocess.run([*command, *arguments], cwd=ROOT, check=False).returncode:
        sys.exit(f"The tests failed with {flags}.")


def main(short: bool) -> None:
    more = ["-m", "not slow"] if short else [*KERNELS, "tests/call/test_against_reference.py"]
    flags = "-fsanitize=address,undefined -fno-sanitize-recover=all"
    files = [*RAW, *MONITOR, *AUTOMATA, *BOOKS_AND_LOGS]
    test(flags, "libasan", [*files, *more, "-k", "not aarch64"])
    test("-fsanitize=thread", "libtsan", [*THREADS, "-k", WITH_THREADS])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--short", action="store_true", help="leave out the long sweeps")
    main(parser.parse_args().short)
