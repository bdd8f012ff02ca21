"""Past the paper: sampling sequences that all meet a formula with several pending obligations.

The model is a random Markov chain, which knows nothing of the formula. Any prefix can still be
completed, so only a mask that knows how many steps are left rules anything out. `tl.holds`, which
does not use the automaton, judges the samples.
"""

from collections.abc import Callable

import torch
from torch import Tensor

import veriltl as tl

from ..shared import drawing
from ..shared.report import Report, Row, Share
from ..shared.training import Settings

SETTINGS = Settings()
LABELS = "abcdefgh"
SPEC = "G({a} -> F {b}) & G({a} -> F {c}) & F {a} & F {d}".format(
    **{label: f"act == {position}" for position, label in enumerate(LABELS)}
)
SAMPLES, LENGTHS = 10_000, (4, 6, 8, 12, 16, 24, 32)

# Takes the states and the steps left, and gives the symbols that may come next.
Mask = Callable[[Tensor, int], Tensor]


def _sample(machine: tl.Automaton, logits: Tensor, mask: Mask, steps: int, seed: int) -> Tensor:
    """Sequences (samples, steps). The last row of `logits` is for the first symbol."""
    generator = torch.Generator().manual_seed(seed)
    state, symbols = torch.full((SAMPLES,), machine.start), [torch.full((SAMPLES,), -1)]
    for left in range(steps, 0, -1):
        chances = logits[symbols[-1]].masked_fill(~mask(state, left), -torch.inf).softmax(-1)
        symbols.append(torch.multinomial(chances, 1, generator=generator)[:, 0])
        state = machine.step(state, symbols[-1])
    return torch.stack(symbols[1:], dim=1)


def run(settings: Settings) -> Report:
    """Sample with no mask and with each kind, and count the true verdicts."""
    machine = tl.automaton(SPEC, labels={"act": len(LABELS)})
    generator = torch.Generator().manual_seed(settings.seed)
    logits = torch.randn(len(LABELS) + 1, len(LABELS), generator=generator)
    masks: dict[str, Mask] = {
        "no mask": lambda state, left: torch.tensor(True),
        "allowed(state)": lambda state, left: machine.allowed(state),
        "allowed(state, steps_left)": machine.allowed,
    }
    rows: list[Row] = []
    for steps in LENGTHS:
        row: Row = {"steps": steps}
        for name, mask in masks.items():
            samples = _sample(machine, logits, mask, steps, settings.seed)
            row[name] = Share(tl.holds(SPEC, {"act": samples}).double().mean())
        rows.append(row | {"distinct with steps_left": len(set(map(tuple, samples.tolist())))})

    figure, (axes,) = drawing.panels(1, 1, width=6, height=2.6)
    colours = drawing.BEFORE, drawing.INK, drawing.AFTER
    for name, colour, style in zip(masks, colours, ("o-", ":", "o-"), strict=True):
        axes.plot(LENGTHS, [row[name] for row in rows], style, color=colour, ms=3, label=name)
    axes.set_xlabel("steps", fontsize=9)
    axes.set_ylabel("share that holds", fontsize=9)
    drawing.legend(figure)
    return Report(settings, {"sampling": rows}, {"sampling": figure})
