#!/bin/sh
# Usage: setup.sh VENV [EXTRA [lowest]]
# Makes VENV hold this checkout, freshly built, with one of its extras. Skips what is done already.
# With "lowest", each dependency gets the lowest version that pyproject.toml allows.
set -eu
cd "$(dirname "$0")/.."
venv=$1
extra=${2:-}
lowest=${3:-}
python=${PYTHON:-python3}

has() { command -v "$1" >/dev/null; }

if [ -x "$venv/bin/pip" ]; then
    python=$venv/bin/python
elif [ "$python" != python3 ] && ! "$python" -V >/dev/null 2>&1; then
    echo "$python does not run. Install it, or give its path as ${lowest:+OLDEST_}PYTHON=..." >&2
    exit 1
fi
# Debian splits each Python into packages that are named after its command.
debian_python=$(basename "${PYTHON:-python3}")
case $debian_python in python3.*) ;; *) debian_python=python3 ;; esac

has_headers() {
    "$python" -c 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")'
} 2>/dev/null

packages=
has ocamlopt || packages="$packages ocaml"
has dune || packages="$packages ocaml-dune"
has gcc && echo '#include <stdio.h>' | gcc -E - >/dev/null 2>&1 ||
    packages="$packages gcc libc6-dev"
[ -x "$venv/bin/pip" ] || "$python" -c 'import ensurepip, venv' 2>/dev/null ||
    packages="$packages $debian_python-venv ca-certificates"
# The default backend of torch.compile needs these two.
has g++ || packages="$packages g++"
has_headers || packages="$packages $debian_python-dev"
# These build the kernels for aarch64 and run them. Without apt, those tests are skipped.
if [ "$extra" = cross ] && has apt-get && [ "$(uname -m)" = x86_64 ]; then
    has aarch64-linux-gnu-gcc || packages="$packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross"
    has qemu-aarch64 || packages="$packages qemu-user"
fi

if [ -n "$packages" ]; then
    install="apt-get update && apt-get install -y --no-install-recommends$packages"
    if [ "$(uname)" = Darwin ]; then
        printf "Some tools are missing. With Homebrew, run these, then try again:\n\n" >&2
        printf "    xcode-select --install\n    brew install ocaml dune python\n\n" >&2
        exit 1
    elif ! has apt-get; then
        echo "Install your system's equivalents of these Debian packages:$packages" >&2
        exit 1
    elif [ "$(id -u)" = 0 ]; then
        DEBIAN_FRONTEND=noninteractive sh -c "$install"
    elif sudo -n true 2>/dev/null; then
        sudo -n env DEBIAN_FRONTEND=noninteractive sh -c "$install"
    else
        printf "Some system packages are missing. Run this, then try again:\n\n" >&2
        printf "    sudo sh -c '%s'\n\n" "$install" >&2
        exit 1
    fi
fi

[ -x "$venv/bin/pip" ] || "$python" -m venv "$venv"

# Several checkouts may take turns with one environment, so ask it which of them it imports.
imports_this_checkout() {
    "$venv/bin/python" -I - <<'PYTHON'
import importlib.util, os, sys

spec = importlib.util.find_spec("veriltl")
sys.exit(not (spec and spec.origin and os.path.samefile(spec.origin, "python/veriltl/__init__.py")))
PYTHON
}

stamp=$venv/veriltl-installed
wanted="$(cksum <pyproject.toml) $extra"
if ! grep -qsxF "$wanted" "$stamp" || ! imports_this_checkout; then
    project=".${extra:+[$extra]}"
    if [ -n "$lowest" ]; then
        "$venv/bin/python" -m pip install uv
        "$venv/bin/uv" pip install --python "$venv/bin/python" --resolution lowest-direct \
            --upgrade --editable "$project"
    else
        "$venv/bin/python" -m pip install --editable "$project"
    fi
    grep -qsxF "$wanted" "$stamp" || echo "$wanted" >>"$stamp"
fi

"$venv/bin/python" bindings/build.py
