"""Run the benchmark, and print its tables as Markdown."""

import argparse
import platform
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import torch

from experiments.bench import peers, scaling

STLCG_TARGETS = {(100, 1): (25, 1000), (100, 32): (100, 5000)}  # the second is for Until


def _time(seconds: float) -> str:
    return f"{seconds * 1e6:.0f} µs" if seconds < 1e-3 else f"{seconds * 1e3:,.1f} ms"


def _ratio(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 20 else f"{ratio:.2f}"


def _speed_up(ratio: float, target: int | None) -> str:
    if target is None:
        return _ratio(ratio)
    return f"{_ratio(ratio)} ({'' if ratio >= target else '**missed** '}{target:,})"


def _table(heading: str, rows: Iterable[tuple[str, ...]]) -> None:
    print(f"\n| {heading} |\n|{' --- |' * (heading.count('|') + 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def _peer_rows(cells: Iterable[peers.Cell]) -> Iterator[tuple[str, ...]]:
    for cell in cells:
        target = STLCG_TARGETS.get((cell.steps, cell.batch), (None, None))[cell.formula == "Until"]
        hand_target = 1 if cell.formula == "Compound" else 2
        yield (
            cell.formula,
            f"{cell.steps}, {cell.batch}",
            _time(cell.ours),
            _speed_up(cell.by_hand / cell.ours, hand_target),
            cell.stlcg
            if isinstance(cell.stlcg, str)
            else _speed_up(cell.stlcg / cell.ours, target),
            _ratio(cell.ours / cell.limit),
            _time(cell.ours_on_path),
            _speed_up(cell.by_hand_on_path / cell.ours_on_path, hand_target),
        )


def _scaling_rows(ratios: Iterable[scaling.Ratio]) -> Iterator[tuple[str, ...]]:
    for ratio in ratios:
        missed = ratio.target is not None and max(ratio.time, ratio.memory or 0) > ratio.target
        yield (
            ratio.change,
            _ratio(ratio.time),
            _ratio(ratio.memory) if ratio.memory is not None else "",
            f"{ratio.target or ''}{' **missed**' if missed else ''}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m experiments.bench", description=__doc__)
    parser.add_argument("part", nargs="?", choices=["peers", "scaling"], help="default: both")
    parser.add_argument("--rounds", type=int, default=15, help="turns for each contender")
    parser.add_argument("--no-stlcg", action="store_true", help="leave out the slowest peer")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")

    torch.set_num_threads(1)
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(
        f"{model[1] if model else platform.machine()} ({torch.backends.cpu.get_cpu_capability()}), "
        f"one thread, Python {platform.python_version()}, torch {torch.__version__}, "
        f"medians of {options.rounds} turns."
    )
    if options.part != "scaling":
        _table(
            "formula | steps, batch | veriltl | by hand / veriltl | STLCG++ / veriltl"
            " | veriltl / limit | veriltl from x, y | by hand / veriltl from x, y",
            _peer_rows(peers.cells(options.rounds, stlcg=not options.no_stlcg)),
        )
    if options.part != "peers":
        _table("change | time | memory | at most", _scaling_rows(scaling.ratios(options.rounds)))
        _table(
            "batch | memory beyond the input and the gradient",
            ((f"{n:,}", f"{size / 1e6:.1f} MB") for n, size in scaling.working_memory().items()),
        )


if __name__ == "__main__":
    main()
