"""The OCaml that Trusted.thy prints for each primitive, against the primitive's definition."""

import ctypes
import math
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
TRUSTED = (ROOT / "isabelle" / "Trusted.thy").read_text()
TEMPLATES = dict(
    re.findall(r'constant "?([^"\n]+?)"? \\<rightharpoonup> \(OCaml\)\s+"(.*)"', TRUSTED)
)
REAL, NAT = r" :: real \<Rightarrow> _", r" :: nat \<Rightarrow> _"
ROW = "[|3.; 5.; 7.|]"
# Neither commutes with itself across steps, so each shows the order of a loop.
STEP, EACH = "(fun t s -> 10. *. s +. float t)", "(fun t -> float (t * t))"

CASES = [
    ("0 :: real", [], 0.0),
    ("1 :: real", [], 1.0),
    ("plus" + REAL, ["1.5", "2."], 3.5),
    ("minus" + REAL, ["1.5", "2."], -0.5),
    ("times" + REAL, ["1.5", "2."], 3.0),
    ("divide" + REAL, ["1.5", "2."], 0.75),
    ("uminus" + REAL, ["1.5"], -1.5),
    ("abs" + REAL, ["(-1.5)"], 1.5),
    *(("exp_real", [f"({x})"], math.exp(x)) for x in (-800.0, -745.0, -1.0, 0.0, 512.0)),
    ("log_real", ["2."], math.log(2)),
    ("count", ["7"], 7.0),
    ("0 :: nat", [], 0),
    ("1 :: nat", [], 1),
    ("Suc", ["4"], 5),
    ("plus" + NAT, ["4", "3"], 7),
    ("minus" + NAT, ["4", "3"], 1),
    ("minus" + NAT, ["3", "4"], 0),
    *(("half", [str(k)], k // 2) for k in (0, 6, 7)),
    *(("is_odd", [str(k)], k % 2 == 1) for k in (0, 6, 7)),
    *(
        (name + kind, [f"{a}{dot}", f"2{dot}"], expected)
        for kind, dot in ((REAL, "."), (NAT, ""))
        for a in (1, 2, 3)
        for name, expected in (("HOL.equal", a == 2), ("less_eq", a <= 2), ("less", a < 2))
    ),
    ("zero_row", [], []),
    ("len", [ROW], 3),
    *(("cell", [ROW, str(t)], value) for t, value in enumerate([3.0, 5.0, 7.0, 0.0, 0.0])),
    ("peek", [ROW, "2"], 7.0),
    ("peek", [ROW, "3"], "raises"),
    ("tabulate", ["4", EACH], [0.0, 1.0, 4.0, 9.0]),
    ("tabulate_exp", ["6", EACH], [math.exp(t * t) for t in range(6)]),
    ("fold_down", ["3", "9.", STEP], 9210.0),
    ("scan_down", ["3", "9.", STEP], [9210.0, 921.0, 92.0]),
    ("scan_up", ["3", "9.", STEP], [90.0, 901.0, 9012.0]),
    ("fold_down", ["0", "9.", STEP], 9.0),
    *((name, ["0", EACH], []) for name in ("tabulate", "tabulate_exp")),
    *((name, ["0", "9.", STEP], []) for name in ("scan_down", "scan_up")),
]


def printed(name, arguments):
    """Fill a template as Isabelle does: `_` is an argument, `/` a break and `'` an escape."""
    rest = iter(arguments)

    def piece(match):
        return match[1] or (next(rest) if match[0] == "_" else "")

    text = re.sub(r"'(.)|[_/]", piece, TEMPLATES[name].removeprefix("!"))
    return f"({' '.join([text, *rest])})"


def shown(expected):
    """OCaml that turns a value of the expected type into a list of floats."""
    if isinstance(expected, list):
        return "Array.to_list"
    if isinstance(expected, bool):
        return "(fun b -> [if b then 1. else 0.])"
    return "(fun n -> [float n])" if isinstance(expected, int) else "(fun x -> [x])"


def test_every_mapped_constant_has_a_case():
    assert len(TEMPLATES) == len(re.findall(r"^\| constant", TRUSTED, re.MULTILINE))
    assert {name for name, _, _ in CASES} == set(TEMPLATES)


def test_each_mapping_computes_its_definition(tmp_path):
    lines = [re.search(r"module Exp_Row .* end", TRUSTED)[0]] + [
        f'let () = (try List.iter (Printf.printf "%h ") ({shown(expected)} {printed(name, given)})'
        ' with Invalid_argument _ -> print_string "raises"); print_newline ()'
        for name, given, expected in CASES
    ]
    (tmp_path / "cases.ml").write_text("\n".join(lines))
    build = ["ocamlopt", "cases.ml", ROOT / "bindings" / "exp_row.c", "-cclib", "-ldl", "-o", "run"]
    subprocess.run(build, cwd=tmp_path, check=True)
    output = subprocess.check_output([tmp_path / "run"], text=True).splitlines()
    for (name, given, expected), line in zip(CASES, output, strict=True):
        if expected == "raises":
            assert line == expected
        else:
            wanted = np.atleast_1d(expected).astype(float).tolist()
            found = [float.fromhex(word) for word in line.split()]
            assert found == pytest.approx(wanted, rel=1e-15, abs=0), (name, given)


def test_exp_row_is_within_4_ulp_of_exp_and_stays_inside_its_row(tmp_path):
    headers = subprocess.check_output(["ocamlopt", "-where"], text=True).strip()
    source, library = ROOT / "bindings" / "exp_row.c", tmp_path / "exp_row.so"
    subprocess.run(
        ["gcc", "-O3", "-shared", "-fPIC", "-I", headers, source, "-lm", "-o", library], check=True
    )
    exp_row = ctypes.CDLL(str(library)).exp_row
    random = np.random.default_rng(0)
    edges = [-np.inf, -1e300, -746.1, -745.9, -745.0, -708.5, -1e-300, 0.0, 512.0, 709.0]
    values = random.permutation([*edges * 8, *random.uniform(-800, 600, 20_000)])
    for length in (*range(10), len(values)):
        block = np.array([0.0, *values[:length], 5.0])
        block[:1].view(np.uint64)[0] = length << 10 | 254  # OCaml's header of a float array
        exp_row(ctypes.c_void_p(block[1:].ctypes.data))
        np.testing.assert_array_max_ulp(block[1:-1], np.array([*map(math.exp, values[:length])]), 4)
        assert block[-1] == 5.0
