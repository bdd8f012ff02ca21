"""Past the paper: a network learns a rule whose premise is data, with `given` and without.

A request must be answered by a speed of 30 within three steps, and at other times the speed has a
ceiling. The rules are the whole loss, and the network's outputs start near 0.
"""

import warnings

import torch
from torch import Tensor

import veriltl as tl

from ..shared import drawing
from ..shared.report import Report, Row, Share
from ..shared.training import Settings, minimise

SETTINGS = Settings(epochs=40, gamma=0.05, anneal=10, rate=3e-2, decay=10, semantics="trainable")
ANSWER, CEILING, MARGIN = 30, 10, 2
STEPS, MEMORY, REQUEST_RATE, TRAINING, HELD_OUT = 32, 6, 0.1, 512, 1000


def rules(margin: float = 0) -> dict[str, tl.Formula]:
    """The two rules by name, each tightened by `margin`."""
    return {
        "answered": tl.parse(f"G(request -> F[0,3] speed >= {ANSWER + margin})"),
        "under the ceiling": tl.parse(f"G(O[0,3] request | speed <= {CEILING - margin})"),
    }


def _requests(count: int, generator: torch.Generator) -> Tensor:
    """Random requests (count, time), with at least one in each trace."""
    requests = torch.rand(count, STEPS, generator=generator) < REQUEST_RATE
    requests[torch.arange(count), torch.randint(STEPS, (count,), generator=generator)] = True
    return requests


def _model(seed: int) -> torch.nn.Module:
    """A causal convolution from the last requests to the speed now."""
    with torch.random.fork_rng(devices=[]):
        torch.manual_seed(seed)
        return torch.nn.Sequential(
            torch.nn.Unflatten(1, (1, STEPS)),
            torch.nn.ConstantPad1d((MEMORY - 1, 0), 0.0),
            torch.nn.Conv1d(1, 16, MEMORY),
            torch.nn.ReLU(),
            torch.nn.Conv1d(16, 1, 1),
            torch.nn.Flatten(),
        )


def _learn(requests: Tensor, given: list[str], settings: Settings, label: str) -> torch.nn.Module:
    model, spec = _model(settings.seed), tl.all_of(rules(MARGIN).values())

    def objective(batch: Tensor, gamma: float) -> Tensor:
        signals = {"request": requests[batch], "speed": model(requests[batch].float())}
        return settings.penalty(spec, signals, gamma, given)

    with warnings.catch_warnings():
        # The run without `given` is there to show what this warning is about.
        warnings.filterwarnings("ignore", ".*pass given=")
        minimise(objective, model.parameters(), settings, label, len(requests))
    return model


def _measure(label: str, requests: Tensor, speed: Tensor) -> Row:
    specs = rules() | {"both": tl.all_of(rules().values())}
    signals = {"request": requests, "speed": speed}
    return {
        "network": label,
        **{name: Share(tl.holds(spec, signals).double().mean()) for name, spec in specs.items()},
        "top speed": speed.amax(dim=1).mean().item(),
    }


def run(settings: Settings) -> Report:
    """Train one network twice, and count true verdicts on held-out requests."""
    generator = torch.Generator().manual_seed(settings.seed)
    training, requests = _requests(TRAINING, generator), _requests(HELD_OUT, generator)
    models = {"untrained": _model(settings.seed)}
    for label, given in (("trained without given", []), ("trained with given", ["request"])):
        models[label] = _learn(training, given, settings, label)
    speeds = {label: model(requests.float()).detach() for label, model in models.items()}

    figure, (axes,) = drawing.panels(1, 1, width=10, height=2.4)
    for label, colour in zip(list(speeds)[1:], (drawing.BEFORE, drawing.AFTER), strict=True):
        axes.plot(speeds[label][0], color=colour, marker="o", ms=3, label=label)
    asked = requests[0].nonzero()[:, 0]
    axes.scatter(asked, [-4] * len(asked), marker="^", color=drawing.INK, label="request")
    axes.axhline(ANSWER, color=drawing.TARGET, ls="--", lw=1, label="answer")
    axes.axhline(CEILING, color=drawing.FORBIDDEN, ls="--", lw=1, label="ceiling")
    axes.set_xlabel("step", fontsize=9)
    axes.set_ylabel("speed", fontsize=9)
    drawing.legend(figure)
    rows = [_measure(label, requests, speed) for label, speed in speeds.items()]
    return Report(settings, {"rules": rows}, {"rules": figure})
