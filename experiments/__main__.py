"""Run the paper's experiments and those past it, and write their tables and figures."""

import argparse
import shlex
import sys
import time
from dataclasses import replace
from pathlib import Path

import torch

from .beyond import annealed, arbiter, digits, fleet, lasa, planning, rules, sampling
from .paper import avoid, double_loop, sweep, table1, velocities
from .shared.report import (
    Report,
    SkippedError,
    hardware,
    markdown,
    publish,
    save_figures,
    write_tables,
)

EXPERIMENTS = {
    "avoid": (avoid.run, avoid.SETTINGS),
    "velocities": (velocities.run, velocities.SETTINGS),
    "table1": (table1.run, table1.SETTINGS),
    "double-loop": (double_loop.run, double_loop.SETTINGS),
    "sweep": (sweep.run, sweep.SETTINGS),
    "annealed": (annealed.run, annealed.SETTINGS),
    "lasa": (lasa.run, lasa.SETTINGS),
    "arbiter": (arbiter.run, arbiter.SETTINGS),
    "rules": (rules.run, rules.SETTINGS),
    "fleet": (fleet.run, fleet.SETTINGS),
    "digits": (digits.run, digits.SETTINGS),
    "sampling": (sampling.run, sampling.SETTINGS),
    "planning": (planning.run, planning.SETTINGS),
}
LONG = {name: (run, planning.SETTINGS) for name, run in planning.LONG_RUNS.items()}
OPTIONS = {
    "seed": (int, "seed of the data and the model; the first, where there are several"),
    "epochs": (int, "passes over the data, or steps where a path is optimised directly"),
    "gamma": (float, "the smoothing; its last value, where it is annealed or swept"),
    "weight": (float, "weight of the constraint's loss"),
    "trials": (int, "how many seeds each planning task gets"),
}
PAGE = Path(__file__).parents[1] / "docs" / "experiments.md"
LONG_PAGE = PAGE.with_name("harder-plans.md")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m experiments", description=__doc__)
    parser.add_argument(
        "name",
        nargs="?",
        choices=EXPERIMENTS | LONG,
        help="one experiment; by default all but the long",
    )
    for option, (kind, meaning) in OPTIONS.items():
        parser.add_argument(f"--{option}", type=kind, help=meaning)
    parser.add_argument("--long", action="store_true", help="the long runs of planning instead")
    parser.add_argument("--output", type=Path, default=Path("results"), help="folder to write to")
    parser.add_argument("--docs", action="store_true", help="also update the tables in docs/")
    return parser


def main(arguments: list[str]) -> None:
    """Run what the command line asks for. Results are written after each experiment."""
    parser = _parser()
    asked = parser.parse_args(arguments)
    changes = {option: value for option in OPTIONS if (value := vars(asked)[option]) is not None}
    if asked.long and asked.name not in (None, "planning", *LONG):
        parser.error("only planning has long runs")
    chosen = LONG if asked.long or asked.name in LONG else EXPERIMENTS
    names = [asked.name] if asked.name in chosen else list(chosen)
    if asked.docs and (len(names) < len(chosen) or changes):
        parser.error("--docs needs the whole run with its default settings")
    try:
        settings = {name: replace(chosen[name][1], **changes) for name in names}
        asked.output.mkdir(parents=True, exist_ok=True)
    except (ValueError, OSError) as error:
        parser.error(str(error))

    torch.set_num_threads(1)
    everything = "long" if asked.long else "all"
    began, stem = time.perf_counter(), asked.name if asked.name in chosen else everything
    command = shlex.join(["python", "-m", "experiments", *arguments])
    run = {"command": f"`{command}`", "hardware": hardware()}
    reports: dict[str, Report] = {}
    for name in names:
        print(f"\n## {name}\n", flush=True)
        try:
            reports[name] = chosen[name][0](settings[name])
        except SkippedError as reason:
            print(f"skipped: {reason}", flush=True)
            continue
        for rows in reports[name].tables.values():
            print(f"\n{markdown(rows)}", flush=True)
        run["wall time"] = f"{time.perf_counter() - began:.0f} s"
        save_figures(reports[name], asked.output)
        write_tables(reports, run, asked.output, stem)
    if reports:
        print(f"\nwrote {asked.output / stem}.md, .json and the figures in {run['wall time']}")
    if asked.docs:
        if len(reports) < len(names):
            sys.exit("the docs were not updated, because an experiment was skipped")
        page, title = (LONG_PAGE, "long run") if asked.long else (PAGE, "run")
        publish(reports, run, page, title)


if __name__ == "__main__":
    main(sys.argv[1:])
