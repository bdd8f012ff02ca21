"""Install veriltl in each supported way, and train with each copy from outside the checkout.

Run it with `make check-install`. Each install gets a new environment, which borrows the declared
dependencies, and nothing else, from the environment that runs this script.
"""

from __future__ import annotations

import io
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import venv
import zipfile
from importlib import metadata
from pathlib import Path

from elftools.elf.dynamic import DynamicSegment
from elftools.elf.elffile import ELFFile
from packaging.requirements import Requirement
from packaging.utils import parse_wheel_filename

ROOT = Path(__file__).resolve().parent.parent
Environment = dict[str, str]

TRAINING_STEP = """
import pathlib, sys, torch, veriltl as tl

assert pathlib.Path(tl.__file__).is_relative_to(sys.prefix), f"imported {tl.__file__}"
x = torch.ones(20, requires_grad=True)
assert not tl.holds("G(x <= 0.8)", {"x": x})
tl.loss("G(x <= 0.8)", {"x": x}).backward()
torch.optim.SGD([x], lr=10).step()
assert tl.holds("G(x <= 0.8)", {"x": x})
"""


def require(condition: object, problem: str) -> None:
    if not condition:
        sys.exit(f"install check failed: {problem}")


def run(*command: str | Path, cwd: Path, env: Environment | None = None, fail: bool = False) -> str:
    """Return the output of a command, which must succeed, or must not if ``fail`` is set."""
    result = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, check=False)
    output = result.stdout + result.stderr
    require(bool(result.returncode) == fail, f"{command} returned {result.returncode}\n{output}")
    return output


def copy_checkout(source: Path) -> None:
    """Make a repository of the tracked files as they stand, with nothing built in it."""
    for name in run("git", "ls-files", "-z", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (source / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, source / name)
    git = ("git", "-c", "user.name=check", "-c", "user.email=", "-c", "commit.gpgsign=false")
    for arguments in (["init"], ["add", "."], ["commit", "-m", "Snapshot"]):
        run(*git, *arguments, cwd=source)


def borrow_dependencies(folder: Path) -> None:
    """Fill ``folder`` with links to all that veriltl requires, directly or not."""
    folder.mkdir()
    pending, seen = [("veriltl", "")], set()
    while pending:
        name, extra = entry = pending.pop()
        if entry in seen:
            continue
        seen.add(entry)
        distribution = metadata.distribution(name)
        for need in map(Requirement, distribution.requires or []):
            if need.marker is None or need.marker.evaluate({"extra": extra}):
                pending += [(need.name, each) for each in ("", *need.extras)]
        if name != "veriltl":
            for top in {file.parts[0] for file in distribution.files or []} - {".."}:
                if not (folder / top).is_symlink():
                    (folder / top).symlink_to(str(distribution.locate_file(top)))


def check_wheel(wheel: Path) -> None:
    report = run(sys.executable, "-m", "auditwheel", "show", wheel, cwd=wheel.parent)
    earned = re.search(rf'"(manylinux_\d+_\d+_{platform.machine()})"', report)
    tags = {str(tag) for tag in parse_wheel_filename(wheel.name)[-1]}
    require(earned and f"py3-none-{earned[1]}" in tags, f"wrong tag: {wheel.name}\n{report}")
    require(all("-manylinux" in tag for tag in tags), f"a tag names no glibc: {wheel.name}")
    with zipfile.ZipFile(wheel) as archive:
        require("veriltl/py.typed" in archive.namelist(), "the wheel has no py.typed")
        library = ELFFile(io.BytesIO(archive.read("veriltl/libveriltl.so")))
    (dynamic,) = (part for part in library.iter_segments() if isinstance(part, DynamicSegment))
    needed = {vars(tag)["needed"].partition(".")[0] for tag in dynamic.iter_tags("DT_NEEDED")}
    # OCaml 5's thread-local storage needs the loader, and threads were apart before glibc 2.34.
    foreign = [name for name in needed if not re.fullmatch(r"lib(c|m|dl|pthread)|ld-linux.*", name)]
    require("libc" in needed and not foreign, f"the library needs {sorted(needed)}")
    exported = {
        symbol.name
        for symbol in dynamic.iter_symbols()
        if symbol["st_shndx"] != "SHN_UNDEF" and symbol["st_info"]["bind"] != "STB_LOCAL"
    }
    require("veriltl_loss" in exported, "the library's symbols were not found")
    require(all(name.startswith("veriltl_") for name in exported), f"it exports {exported}")


def check_sdist(sdist: Path, source: Path) -> None:
    """It must hold all that builds, proves, tests and documents the library."""
    with tarfile.open(sdist) as archive:
        held = {name.partition("/")[2] for name in archive.getnames()}
    tracked = run("git", "ls-files", cwd=source).splitlines()
    missing = [name for name in tracked if name not in held and not name.startswith(".")]
    require(not missing, f"the source distribution lacks {missing}")


def main(scratch: Path) -> None:
    source, borrowed, tools = scratch / "source", scratch / "borrowed", scratch / "tools"
    copy_checkout(source)
    borrow_dependencies(borrowed)

    # A build that called Isabelle would get this one, which fails.
    tools.mkdir()
    (tools / "isabelle").symlink_to("/bin/false")
    inherited = {k: v for k, v in os.environ.items() if k not in ("ISABELLE", "PYTHONPATH")}
    with_ocaml = inherited | {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}"}
    bare = inherited | {"PATH": str(tools)}

    def install(name: str, target: str | Path, env: Environment) -> None:
        home = scratch / f"venv-{name}"
        venv.create(home, symlinks=True)
        python = home / "bin" / "python"
        pip = (sys.executable, "-m", "pip", "--python", python)
        run(*pip, "install", "--no-deps", "--no-cache-dir", target, cwd=source, env=env)
        (next(home.glob("lib/*/site-packages")) / "borrowed.pth").write_text(f"{borrowed}\n")
        run(*pip, "check", cwd=home, env=bare)
        run(python, "-I", "-c", TRAINING_STEP, cwd=home, env=bare)
        print(f"ok: installed from the {name}, and trained with no OCaml on the PATH", flush=True)

    output = run(
        sys.executable, "-m", "pip", "wheel", "--no-deps", ".", cwd=source, env=bare, fail=True
    )
    require("apt-get install ocaml ocaml-dune" in output, f"no packages are named in:\n{output}")
    print("ok: without OCaml, the error names the packages to install", flush=True)

    run(sys.executable, "scripts/distributions.py", cwd=source, env=with_ocaml)
    (wheel,), (sdist,) = source.glob("dist/*.whl"), source.glob("dist/*.tar.gz")
    check_sdist(sdist, source)
    check_wheel(wheel)
    print(f"ok: {wheel.name} has the tag that auditwheel finds, and needs only glibc", flush=True)

    install("folder", ".", with_ocaml)
    install("repository", f"git+{source.as_uri()}", with_ocaml)
    install("sdist", sdist, with_ocaml)
    install("wheel", wheel, bare)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        main(Path(directory).resolve())
