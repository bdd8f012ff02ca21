#!/bin/sh
# Usage: setup.sh VENV [EXTRA]
# Makes VENV hold this checkout, freshly built, with one of its extras. Skips what is done already.
set -eu
cd "$(dirname "$0")/.."
venv=$1
extra=${2:-}
python=${PYTHON:-python3}

has() { command -v "$1" >/dev/null; }

packages=
has ocamlopt || packages="$packages ocaml"
has dune || packages="$packages ocaml-dune"
has gcc && echo '#include <stdio.h>' | gcc -E - >/dev/null 2>&1 ||
    packages="$packages gcc libc6-dev"
[ -x "$venv/bin/pip" ] || "$python" -c 'import ensurepip, venv' 2>/dev/null ||
    packages="$packages python3 python3-venv ca-certificates"

if [ -n "$packages" ]; then
    install="apt-get update && apt-get install -y --no-install-recommends$packages"
    if ! has apt-get; then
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
    "$venv/bin/python" -m pip install --editable ".${extra:+[$extra]}"
    grep -qsxF "$wanted" "$stamp" || echo "$wanted" >>"$stamp"
fi

"$venv/bin/python" bindings/build.py
