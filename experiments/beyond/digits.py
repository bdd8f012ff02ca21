"""Past the paper: a classifier learns handwritten digits, though no image has a label.

It sees sequences of images, and only whether each sequence of digits meets a formula. The images
are those of 0 to 3 among scikit-learn's digits: the UCI set by E. Alpaydin and C. Kaynak.
"""

import statistics
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import torch
from torch import Tensor

import veriltl as tl

from ..shared.report import Report, Row, Share, SkippedError
from ..shared.training import Settings, minimise

SETTINGS = Settings(epochs=15, gamma=0.1, rate=1e-2)
DIGITS, STEPS, SEQUENCES, SEEDS, SHARPNESS = 4, 10, 512, 5, 10
SMOOTHINGS = 1, 2, 3
"""A loss that has a gamma is reported at the best of these multiples of it."""

FORMULAS = {
    "response and until": "G({0} -> F {1}) & (!{2} U {3})",
    "three in a row": "F({0} & X({1} & X {2}))",
    "bans on the next step": "G({0} -> WX !{1}) & G({1} -> WX !{2}) & G({2} -> WX !{3})",
}


class Images(NamedTuple):
    """Pixels (image, 64) from 0 to 1, and the digit of each image."""

    pixels: Tensor
    digits: Tensor


def _on_digits(template: str) -> str:
    return template.format(*[f"(digit == {digit})" for digit in range(DIGITS)])


def _on_softmax(template: str) -> str:
    return template.format(*[f"p[{digit}]" for digit in range(DIGITS)])


def _by_probability(template: str, logits: Tensor, met: Tensor, gamma: float) -> Tensor:
    spec, signals = _on_digits(template), {"digit": tl.categorical(logits=logits)}
    yes, no = tl.log_probability(spec, signals), tl.log_probability(f"!({spec})", signals)
    return -torch.where(met, yes, no)


def _by_loss(template: str, logits: Tensor, met: Tensor, gamma: float) -> Tensor:
    spec, signals = _on_softmax(template), {"p": logits.softmax(-1)}
    yes, no = (tl.loss(each, signals, gamma=gamma) for each in (spec, f"!({spec})"))
    return torch.where(met, yes, no)


def _by_robustness(template: str, logits: Tensor, met: Tensor, gamma: float) -> Tensor:
    margin = tl.robustness(_on_softmax(template), {"p": logits.softmax(-1)}, gamma=gamma)
    return -torch.nn.functional.logsigmoid(SHARPNESS * torch.where(met, margin, -margin))


LOSSES: dict[str, Callable[[str, Tensor, Tensor, float], Tensor]] = {
    "tl.log_probability": _by_probability,
    "tl.loss": _by_loss,
    f"cross-entropy on {SHARPNESS} x robustness": _by_robustness,
}


def _images(generator: torch.Generator) -> tuple[Images, Images]:
    """Two thirds of the images to train on, and the rest to hold out."""
    try:
        from sklearn.datasets import load_digits
    except ModuleNotFoundError:
        raise SkippedError("the images need: pip install scikit-learn") from None
    pixels, digits = map(torch.as_tensor, load_digits(n_class=DIGITS, return_X_y=True))
    order = torch.randperm(len(digits), generator=generator)
    training, held_out = order.tensor_split([2 * len(order) // 3])
    pixels = pixels.float() / 16
    return Images(pixels[training], digits[training]), Images(pixels[held_out], digits[held_out])


def _sequences(template: str, images: Images, generator: torch.Generator) -> tuple[Tensor, Tensor]:
    """Pixels (sequence, time, 64) drawn at random, and which sequences meet the formula."""
    drawn = torch.randint(len(images.digits), (SEQUENCES, STEPS), generator=generator)
    return images.pixels[drawn], tl.holds(_on_digits(template), {"digit": images.digits[drawn]})


def _accuracy(name: str, loss: str, settings: Settings) -> float:
    """Train a new classifier, and give the share of held-out images that it reads correctly."""
    generator = torch.Generator().manual_seed(settings.seed)
    training, held_out = _images(generator)
    pixels, met = _sequences(FORMULAS[name], training, generator)
    with torch.random.fork_rng(devices=[]):
        torch.manual_seed(settings.seed)
        model = torch.nn.Sequential(
            torch.nn.Linear(64, 32), torch.nn.ReLU(), torch.nn.Linear(32, DIGITS)
        )

    def objective(batch: Tensor, gamma: float) -> Tensor:
        return LOSSES[loss](FORMULAS[name], model(pixels[batch]), met[batch], gamma).mean()

    minimise(objective, model.parameters(), settings, f"{name}, {loss}", len(met))
    return float((model(held_out.pixels).argmax(-1) == held_out.digits).double().mean())


def _row(name: str, loss: str, settings: Settings) -> Row:
    smooth = LOSSES[loss] is not _by_probability
    seeds = range(settings.seed, settings.seed + SEEDS)
    found = {
        gamma: [_accuracy(name, loss, replace(settings, gamma=gamma, seed=seed)) for seed in seeds]
        for gamma in [settings.gamma * each for each in (SMOOTHINGS if smooth else [1])]
    }
    best = max(found, key=lambda gamma: sum(found[gamma]))
    return {
        "formula": name,
        "loss": loss,
        "best gamma": f"{best:.3g}" if smooth else None,
        "accuracy": Share(statistics.mean(found[best])),
        "worst seed": Share(min(found[best])),
    }


def run(settings: Settings) -> Report:
    """Train with each loss on each formula, and give the mean accuracy over the seeds."""
    rows = [_row(name, loss, settings) for name in FORMULAS for loss in LOSSES]
    return Report(settings, {"digits": rows}, {})
