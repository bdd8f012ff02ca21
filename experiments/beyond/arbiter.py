"""Past the paper: a sequence model learns from a faulty arbiter's logs, and obeys the rules.

Two clients request one resource. Each request must be granted within three steps, and the clients
may never hold it together. The signals are the requests and the model's probabilities of granting.
"""

import torch
from matplotlib.axes import Axes
from torch import Tensor

import veriltl as tl

from ..shared import drawing
from ..shared.report import Report, Row, Share
from ..shared.training import Settings, minimise

SETTINGS = Settings(epochs=100, gamma=0.02, weight=5, anneal=5, rate=1e-2, semantics="trainable")
ANSWERED = tl.parse("G(request_a -> F[0,3] grant_a) & G(request_b -> F[0,3] grant_b)")
EXCLUSIVE = tl.parse("G !(grant_a & grant_b)")
RULES = ANSWERED & EXCLUSIVE
MARGIN, GIVEN = 0.4, ("request_a", "request_b")
STEPS, MEMORY, REQUEST_RATE, TRAINING, HELD_OUT = 32, 8, 0.15, 512, 200


def tightened(margin: float) -> tl.Formula:
    """The rules with each grant's threshold moved from 0.5 by `margin`, against them."""
    low, high = 0.5 - margin, 0.5 + margin
    return tl.parse(
        f"G(request_a -> F[0,3] grant_a >= {high})"
        f" & G(request_b -> F[0,3] grant_b >= {high})"
        f" & G !(grant_a >= {low} & grant_b >= {low})"
    )


def _later(events: Tensor, steps: int) -> Tensor:
    return torch.nn.functional.pad(events, (steps, -steps))


def logs(count: int, generator: torch.Generator) -> tuple[Tensor, Tensor]:
    """Requests and grants, each (count, client, time) and boolean, of the faulty arbiter.

    It grants a after one step and b after two, even if that collides. When both ask at once, it
    makes b wait five steps. Nobody asks in the last five.
    """
    requests = torch.rand(count, 2, STEPS, generator=generator) < REQUEST_RATE
    requests[..., -5:] = False
    a, b = requests.unbind(1)
    return requests, torch.stack([_later(a, 1), _later(b & ~a, 2) | _later(b & a, 5)], dim=1)


def _signals(requests: Tensor, grants: Tensor) -> dict[str, Tensor]:
    names = ("request_a", "request_b", "grant_a", "grant_b")
    return dict(zip(names, (*requests.unbind(1), *grants.unbind(1)), strict=True))


def _learn(requests: Tensor, grants: Tensor, settings: Settings, obey: bool) -> torch.nn.Module:
    """A causal convolution from the last requests to the logits of granting now."""
    with torch.random.fork_rng(devices=[]):
        torch.manual_seed(settings.seed)
        model = torch.nn.Sequential(
            torch.nn.ConstantPad1d((MEMORY - 1, 0), 0.0),
            torch.nn.Conv1d(2, 32, MEMORY),
            torch.nn.ReLU(),
            torch.nn.Conv1d(32, 2, 1),
        )

    spec = tightened(MARGIN)

    def objective(batch: Tensor, gamma: float) -> Tensor:
        logits = model(requests[batch].float())
        loss = torch.nn.functional.binary_cross_entropy_with_logits(logits, grants[batch].float())
        if not obey:
            return loss
        signals = _signals(requests[batch], logits.sigmoid())
        return loss + settings.penalty(spec, signals, gamma, GIVEN)

    label = "with the rules" if obey else "logs alone"
    minimise(objective, model.parameters(), settings, label, len(requests))
    return model


def _measure(label: str, requests: Tensor, grants: Tensor, logged: Tensor) -> Row:
    specs = {"answered": ANSWERED, "exclusive": EXCLUSIVE, "both": RULES}
    verdicts = {name: tl.holds(spec, _signals(requests, grants)) for name, spec in specs.items()}
    return {
        "grants of": label,
        **{name: Share(each.double().mean()) for name, each in verdicts.items()},
        "decisions as logged": Share(((grants >= 0.5) == logged).double().mean()),
    }


def _draw(axes: Axes, title: str, requests: Tensor, grants: Tensor) -> None:
    """One trace: b's probabilities hang below a's, and what `tl.explain` finds false is marked."""
    explanation = tl.explain(RULES, _signals(requests[None], grants[None]))
    steps = torch.arange(STEPS)
    for client, side, asked, granted in zip("ab", (1, -1), requests, grants, strict=True):
        axes.bar(
            range(STEPS),
            (side * granted).numpy(),
            color=drawing.AFTER,
            label="probability of a grant",
        )
        axes.axhline(side * 0.5, color=drawing.SHOWN, lw=0.8, ls="--", label="granted beyond 0.5")
        kept = torch.tensor(explanation.truth(f"F[0,3] grant_{client}")[0])
        for which, marker, colour, label in (
            (asked & kept, "o", drawing.INK, "request"),
            (asked & ~kept, "X", drawing.FORBIDDEN, "request answered late"),
        ):
            height = [1.2 * side] * int(which.sum())
            axes.scatter(steps[which], height, marker=marker, color=colour, label=label)
    for step in steps[torch.tensor(explanation.truth("grant_a & grant_b")[0])].tolist():
        axes.axvspan(step - 0.5, step + 0.5, fc=(drawing.FORBIDDEN, 0.3), lw=0, label="collision")
    axes.axhline(0, color=drawing.INK, lw=0.8)
    axes.set_yticks([0.6, -0.6], ["client a", "client b"])
    axes.set(ylim=(-1.4, 1.4), xlim=(-1, STEPS))
    axes.set_title(title, fontsize=10)


def run(settings: Settings) -> Report:
    """Train with and without the rules, and count true verdicts on held-out requests."""
    generator = torch.Generator().manual_seed(settings.seed)
    training, (requests, logged) = logs(TRAINING, generator), logs(HELD_OUT, generator)
    rows = [_measure("the logs", requests, logged, logged)]
    # The figure shows the first trace whose log breaks the most rules.
    kept = [tl.holds(rule, _signals(requests, logged)) for rule in (ANSWERED, EXCLUSIVE)]
    example = int(torch.stack(kept).sum(dim=0).argmin())
    figure, grid = drawing.panels(2, 1, width=10, height=1.9)
    for axes, obey in zip(grid, (False, True), strict=True):
        label = f"the model trained {'with' if obey else 'without'} the rules"
        model = _learn(*training, settings, obey)
        grants = model(requests.float()).sigmoid().detach()
        rows.append(_measure(label, requests, grants, logged))
        _draw(axes, label, requests[example], grants[example])
    grid[-1].set_xlabel("step", fontsize=9)
    drawing.legend(figure)
    return Report(settings, {"arbiter": rows}, {"arbiter": figure})
