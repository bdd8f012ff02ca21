"""The OCaml that Trusted.thy prints for each primitive, against the primitive's definition."""

import math
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from targets import ocaml_program

ROOT = Path(__file__).resolve().parents[2]
TRUSTED = (ROOT / "isabelle" / "Trusted.thy").read_text()
TEMPLATES = dict(
    re.findall(r'constant "?([^"\n]+?)"? \\<rightharpoonup> \(OCaml\)\s+"(.*)"', TRUSTED)
)
LOOPS = re.search(r"(module Column_Loops = .*?end;;)", TRUSTED, re.DOTALL)[1]
REAL, NAT = r" :: real \<Rightarrow> _", r" :: nat \<Rightarrow> _"
ROW = "[|3.; 5.; 7.|]"
STEP = "(fun t s -> 10. *. s +. float t)"  # Its result shows the order of a loop.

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
    *(("exp2", [f"({x})"], 2**x) for x in (0.0, 0.3, 1.0)),
    *(("round_down", [f"({x})"], float(math.floor(x))) for x in (-1.5, -1.0, 2.7, 1e30)),
    ("as_real", ["7"], 7.0),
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
    *(
        (r"HOL.equal :: diagram \<Rightarrow> _", ["(Some (1, [2]))", f"(Some (1, [{k}]))"], k == 2)
        for k in (1, 2, 3)
    ),
    ("cell", [ROW, "2"], 7.0),
    ("cell", [ROW, "3"], "raises"),
    ("accumulate", ["3", "9.", STEP], [90.0, 901.0, 9012.0]),
    ("accumulate", ["0", "9.", STEP], []),
    ("every_lane", ["2.5"], [2.5]),
    ("endless_lanes", ["true"], [math.inf]),
    ("endless_lanes", ["false"], [-math.inf]),
    ("zip_lanes", [ROW, "[|1.; 2.; 3.|]", "( -. )"], [2.0, 3.0, 4.0]),
    ("zip_lanes", [ROW, "[|1.|]", "( -. )"], [2.0, 4.0, 6.0]),
    ("zip_lanes", ["[|1.|]", ROW, "( -. )"], [-2.0, -4.0, -6.0]),
    ("where_less", [ROW, "[|5.|]", "[|1.; 2.; 3.|]", "[|infinity|]"], [1.0, math.inf, math.inf]),
    ("where_less", ["[|5.|]", ROW, "[|0.|]", "[|1.; 2.; 3.|]"], [1.0, 2.0, 0.0]),
    ("where_less", ["[|1.|]", "[|2.|]", ROW, "[|0.|]"], [3.0, 5.0, 7.0]),
    ("where_less", ["[|2.|]", "[|1.|]", "[|3.|]", "[|4.|]"], [4.0]),
    *(("any_lane", [ROW, f"(( = ) {x}.)"], x != 4) for x in (3, 4, 7)),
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
    assert len(TEMPLATES) == len(re.findall(r"^[| ] constant", TRUSTED, re.MULTILINE))
    assert {name for name, _, _ in CASES} == set(TEMPLATES)


def test_each_mapping_computes_its_definition(tmp_path):
    lines = [
        f'let () = (try List.iter (Printf.printf "%h ") ({shown(expected)} {printed(name, given)})'
        ' with Invalid_argument _ -> print_string "raises"); print_newline ()'
        for name, given, expected in CASES
    ]
    (tmp_path / "cases.ml").write_text("\n".join([LOOPS, *lines]))
    output = subprocess.check_output([ocaml_program(tmp_path / "cases.ml")], text=True).splitlines()
    for (name, given, expected), line in zip(CASES, output, strict=True):
        if expected == "raises":
            assert line == expected
        else:
            wanted = np.atleast_1d(expected).astype(float).tolist()
            found = [float.fromhex(word) for word in line.split()]
            assert found == pytest.approx(wanted, rel=1e-15, abs=0), (name, given)
