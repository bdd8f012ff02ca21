"""Write a source distribution and a wheel to dist/. Run it with `make dist`.

setuptools tags a wheel `linux`, which pip installs on any glibc and PyPI refuses. auditwheel
gives it the manylinux tag of the oldest glibc that the library runs on.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def run(*arguments: str | Path) -> None:
    # auditwheel looks for patchelf on the PATH, and this environment may not be activated.
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    subprocess.run([sys.executable, "-m", *arguments], env=os.environ | {"PATH": path}, check=True)


def main(scratch: Path) -> None:
    run("build", "--outdir", scratch, ROOT)
    (wheel,), (sdist,) = scratch.glob("*.whl"), scratch.glob("*.tar.gz")
    run("auditwheel", "repair", "--plat", "auto", "--wheel-dir", ROOT / "dist", wheel)
    shutil.copy(sdist, ROOT / "dist")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        main(Path(directory))
