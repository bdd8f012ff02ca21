"""Run the benchmark, and print its tables as Markdown."""

import argparse
import importlib.metadata
import platform
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from math import comb
from pathlib import Path
from typing import Any

import jax
import torch

from experiments.bench import (
    batches,
    coordinates,
    from_coordinates,
    logs,
    monitor,
    peers,
    probability,
    rule_books,
    scaling,
    single,
)
from experiments.bench.measure import keep_freed_memory, on_cores

Lines = Iterator[str]
JAX_CACHE = Path(__file__).resolve().parents[2] / "build" / "jax-cache"


def _time(seconds: float) -> str:
    return f"{seconds * 1e6:.0f} µs" if seconds < 1e-3 else f"{seconds * 1e3:,.1f} ms"


def _bytes(size: int) -> str:
    return f"{size / 1e6:.1f} MB"


def _ratio(ratio: float | None) -> str:
    return "" if ratio is None else f"{ratio:,.0f}" if ratio >= 20 else f"{ratio:.2f}"


def _table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> Lines:
    yield f"| {' | '.join(heading)} |"
    yield f"|{' --- |' * len(heading)}"
    for row in rows:
        yield f"| {' | '.join(row)} |"


def _machine(options: argparse.Namespace) -> Lines:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    names = "torch", "jax", "stlcgpp", "stljax"
    yield (
        f"{model[1] if model else platform.machine()} ({torch.backends.cpu.get_cpu_capability()}), "
        f"Python {platform.python_version()}, "
        + "".join(f"{name} {importlib.metadata.version(name)}, " for name in names)
        + f"medians of {options.rounds} turns."
    )


def _chosen(options: argparse.Namespace, cells: Iterable[Any]) -> Iterator[Any]:
    return (c for c in cells if re.search(options.cells, f"{c[0].name} {c[1]} {c[2]}"))


def _coordinates(options: argparse.Namespace) -> Lines:
    def rows() -> Iterator[list[str]]:
        for task, steps, batch in _chosen(options, coordinates.CELLS):
            times = from_coordinates.measure_cell(task, steps, batch, options.rounds)
            for name in from_coordinates.SPELLINGS:
                ours, in_jax = times[name], times[f"veriltl.jax, {name}"]
                yield [
                    task.name,
                    f"{steps:,}, {batch:,}",
                    name,
                    _time(ours),
                    _ratio(times["PyTorch"] / ours),
                    _ratio(times["JAX"] / ours),
                    _time(in_jax),
                    _ratio(times["JAX"] / in_jax),
                ]

    heading = "formula", "steps, batch", "spelling", "veriltl", "PyTorch", "JAX"
    with on_cores(1):
        yield from _table([*heading, "veriltl.jax", "JAX, against it"], rows())


def _fleets(options: argparse.Namespace) -> Lines:
    with on_cores(1):
        found = from_coordinates.fleets(options.rounds)
    rows = (
        [str(n), name, _time(first), _time(later), _time(later / comb(n, 2)), _bytes(memory)]
        for (n, name), (first, later, memory) in found.items()
    )
    return _table(["agents", "spelling", "first call", "later calls", "a pair", "memory"], rows)


def _peers(options: argparse.Namespace) -> Lines:
    def rows() -> Iterator[list[str]]:
        chosen = [peer for peer in peers.PEERS if peer not in options.without]
        for workload, steps, batch in _chosen(options, peers.CELLS):
            cell = peers.measure_cell(workload, steps, batch, options.rounds, chosen)
            ours = cell.times["veriltl"]
            words = cell.excuses | {name: _ratio(time / ours) for name, time in cell.times.items()}
            yield [
                cell.formula,
                f"{steps:,}, {batch:,}",
                _time(ours),
                *map(words.__getitem__, rest),
            ]

    rest = [*peers.PEERS, "veriltl.jax", "limit"]
    with on_cores(1):
        yield from _table(["formula", "steps, batch", "veriltl", *rest], rows())


def _settings(options: argparse.Namespace) -> Lines:
    def rows() -> Iterator[list[str]]:
        for run in scaling.LARGE_RUNS:
            found = scaling.settings(run, options.rounds)
            shape = f"{run.steps:,}, {run.batch:,}"
            yield [run.workload.name, shape, *(_ratio(found.get(name)) for name in names)]

    names = [scaling.TWO_THREADS, scaling.CONTROL, *scaling.SETTINGS]
    return _table(["formula", "steps, batch", *names], rows())


def _scaling(options: argparse.Namespace) -> Lines:
    ratios = chain(scaling.ratios(options.rounds), scaling.overheads(options.rounds))
    with on_cores(1):
        rows = ((each.change, _ratio(each.time), _ratio(each.memory)) for each in ratios)
        yield from _table(["change", "time", "memory"], rows)


def _memory(options: argparse.Namespace) -> Lines:
    rows = ((f"{n:,}", _bytes(size)) for n, size in scaling.working_memory().items())
    return _table(["batch", "memory beyond the input and the gradient"], rows)


def _single(options: argparse.Namespace) -> Lines:
    others = [options.against] if options.against else []
    rows = (
        [name, _time(ours), *(_ratio(time / ours) for time in theirs)]
        for name, (ours, *theirs) in single.measure(options.rounds, [None, *others]).items()
    )
    return _table(
        ["formula", "steps, batch", "call", "time", *["other version"] * len(others)], rows
    )


# The settings come first, so that no helper thread is started while the process has one core.
PARTS: dict[str, Callable[[argparse.Namespace], Lines]] = {
    "settings": _settings,
    "coordinates": _coordinates,
    "fleets": _fleets,
    "peers": _peers,
    "single": _single,
    "scaling": _scaling,
    "memory": _memory,
    "rule-books": lambda options: _table(*rule_books.measure(options.rounds)),
    "logs": lambda options: _table(*logs.measure(1)),
    "probability": lambda options: _table(*probability.table(options.rounds)),
    "monitor": lambda options: _table(*monitor.measure(options.rounds)),
    "batches": lambda options: _table(*batches.table()),
}


def replace_part(page: str, part: str, lines: Iterable[str]) -> str:
    """The page, with `lines` between the comments `<!-- part -->` and `<!-- /part -->`."""
    before, opening, rest = page.partition(f"<!-- {part} -->\n")
    _, closing, after = rest.partition(f"<!-- /{part} -->")
    if not closing:
        raise ValueError(f"the page has no place marked <!-- {part} --> ... <!-- /{part} -->")
    return "".join([before, opening, "\n", *(f"{line}\n" for line in lines), "\n", closing, after])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m experiments.bench", description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", help=f"any of {', '.join(PARTS)} (default: all)")
    add("--rounds", type=int, default=11, help="turns for each contender")
    add("--cells", default="", help="a pattern for rows against peers, such as 'Until 1000 256'")
    add("--without", nargs="+", default=[], choices=peers.PEERS, help="peers to leave out")
    add("--no-stlcg", action="store_true", help="the same as --without STLCG++")
    add("--against", type=Path, help="a folder with another version of veriltl, for `single`")
    add("--write", type=Path, help="a page to put the tables in, such as docs/speed.md")
    options = parser.parse_args()
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part called {unknown.pop()!r}")
    if options.against and not (options.against / "veriltl").is_dir():
        parser.error(f"{options.against} holds no package veriltl")
    if options.no_stlcg:
        options.without.append("STLCG++")

    keep_freed_memory()
    # Compiling the peers takes minutes. torch keeps its own results, and JAX does if asked to.
    configure: Callable[[str, object], None] = jax.config.update
    configure("jax_compilation_cache_dir", str(JAX_CACHE))
    configure("jax_persistent_cache_min_compile_time_secs", 0)

    for part, table in {"machine": _machine, **PARTS}.items():
        if part in PARTS and options.parts and part not in options.parts:
            continue
        lines = []
        for line in table(options):
            print(line, flush=True)
            lines.append(line)
        print()
        if options.write:
            options.write.write_text(replace_part(options.write.read_text(), part, lines))


if __name__ == "__main__":
    main()
