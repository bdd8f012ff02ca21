"""Train a path to avoid a disk under speed and acceleration limits, and plot it."""

import argparse
import sys
from pathlib import Path

import torch

from .paper.avoid import SETTINGS, draw, measure
from .shared import drawing
from .shared.points import LIMITED_AVOID, bend, straight_line


def main(arguments: list[str] | None = None) -> int:
    """Print the loss and the verdict before and after, and plot. Gives 1 if it ends false."""
    parser = argparse.ArgumentParser(prog="python -m experiments.demo", description=__doc__)
    parser.add_argument("--output", type=Path, default=Path("results"), help="folder for the plot")
    file = parser.parse_args(arguments).output / "demo.png"
    torch.set_num_threads(1)

    def show(label: str, path: torch.Tensor) -> bool:
        row = measure(label, path, LIMITED_AVOID, SETTINGS)
        print(
            f"{label:<6}  loss {row['loss']:.4f}  unsmoothed {row['violation']:.4f}  "
            f"verified verdict: {row['verdict']}",
            flush=True,
        )
        return bool(row["verdict"])

    print(f"constraint: {LIMITED_AVOID}")
    before = straight_line(torch.Generator().manual_seed(SETTINGS.seed))
    show("before", before)
    after = bend(before, LIMITED_AVOID, SETTINGS, "training")
    holds = show("after", after)
    drawing.save(draw({"before": (before, drawing.BEFORE), "after": (after, drawing.AFTER)}), file)
    print(f"plot: {file}")
    return 0 if holds else 1


if __name__ == "__main__":
    sys.exit(main())
