"""Fuzzes the parser: `python tests/fuzz/fuzz_parser.py -max_total_time=60`.

Any text must either be refused with a caret in the right place, or give a formula that survives
printing and pickling.
"""

import pickle
import sys

import veriltl as tl

DIALECTS = ["default", "spot", "paper", "rtamt", "breach"]
OPERANDS = r"""p q x robot.x θ Gx GFp X1 true False 0 1 .5 1e-3 2. 1_0 "G" 'a"b' "\\" abs(x)"""
OPERANDS += " H S once last last() x[t] x[t-1] p̅ “q” label('a') '' p0U[0,3]"
OPERATORS = "& || -> <=> xor ^ U W R M V until U[0,2] <= < = != ≥ + - − * / ** · ∧ →"
OPERATORS += " and or S AND since[1,2] unless until_[0,1] := ;"
PREFIXES = "! ~ not G F X WX N □ ◇ [] <> X[!] X[2] G[1,2] F[0:3!] - + ( norm("
PREFIXES += " H Y O[0,.5s] G_[1,inf] alw_[0,2*3] rise( min( param float const"
PREFIXES += " F[:4] F[4:] G[2,*] G[3] F[0,2h] ev_[1,2]"
LITTER = r"""( ) ) [ ] , : .. . " ' \ # /* */ 1e999 99999999999999999999 ² $ @ _ ms"""
PIECES = [words.split() for words in (OPERANDS, OPERATORS, PREFIXES, LITTER)]


def assemble(data):
    """Turn bytes into tokens, with operands and operators mostly taking turns."""
    operands, operators, prefixes, litter = PIECES
    text, wants_operand = "", True
    for kind, index in zip(data[::2], data[1::2], strict=False):
        if kind < 12:
            pieces = litter
        elif wants_operand:
            pieces = prefixes if kind < 90 else operands
            wants_operand = pieces is prefixes
        else:
            pieces, wants_operand = operators, True
        text += pieces[index % len(pieces)] + [" ", " ", "\n", ""][kind % 4]
    return text + "p" * wants_operand + ")" * (text.count("(") - text.count(")"))


def exercise(data):
    """Return whether the text that `data` stands for is a formula."""
    mode, data = sum(data[:1]), data[1:]
    text = data.decode(errors="surrogateescape") if mode % 4 == 0 else assemble(data)
    try:
        formula = tl.parse(text, DIALECTS[mode % len(DIALECTS)])
    except tl.FormulaSyntaxError as error:
        assert 0 <= error.position <= len(text)
        assert error.line == text.count("\n", 0, error.position) + 1
        _, _, caret = str(error).split("\n")
        assert caret.strip() == "^"
        return False
    assert tl.parse(str(formula)) == formula
    assert pickle.loads(pickle.dumps(formula)) == formula
    return True


if __name__ == "__main__":
    import atheris

    def one_input(data):
        exercise(data)

    atheris.instrument_all()
    atheris.Setup([sys.argv[0], "-len_control=0", "-max_len=120", *sys.argv[1:]], one_input)
    atheris.Fuzz()
