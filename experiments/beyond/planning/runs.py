"""The runs of the planning experiment. Each gives one table."""

import itertools
import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from tqdm import tqdm

import veriltl as tl

from ...shared.report import Report, Row, Share
from ...shared.training import Settings
from . import mixed_integer, robots
from .figure import draw
from .scenes import LONG_TASKS, TASKS, random_scene

# The epochs are the budget in iterations, which is that of `tl.solve`.
SETTINGS = Settings(epochs=2000)
SCENES, UNITS = 20, (1000, 0.001)
# The seconds that the program gets: on the six tasks, at long horizons, and on a random scene.
AMPLE, MINUTE, BRIEF = 600, 60, 30


@dataclass(frozen=True)
class Trials:
    """The plans of consecutive seeds, and the processor time of each."""

    plans: list[tl.Plan]
    seconds: list[float]

    def columns(self, best: float | None = None, unit: float = 1.0) -> Row:
        """How many hold, and the robustness in the scene's own units, also against the best."""
        values = [plan.robustness / unit for plan in self.plans]
        median = statistics.median(values)
        return {
            "holds": f"{sum(plan.holds for plan in self.plans)} of {len(self.plans)}",
            "median": median,
            "worst": min(values),
            **({} if best is None else {"median / best": Share(median / best)}),
            "seconds": _seconds(statistics.median(self.seconds)),
        }


def _seconds(seconds: float) -> str:
    return f"{seconds:.2f}" if seconds < 1 else f"{seconds:.1f}"


def _try(solve: Callable[..., tl.Plan], settings: Settings, label: str) -> Trials:
    trials = Trials([], [])
    seeds = range(settings.seed, settings.seed + settings.trials)
    for seed in tqdm(seeds, desc=label, unit="seed"):
        began = time.process_time()
        plan = solve(seed=seed, iterations=settings.epochs, progress=False)
        if plan.interrupted:
            raise KeyboardInterrupt
        trials.plans.append(plan)
        trials.seconds.append(time.process_time() - began)
    return trials


def _peer(outcome: mixed_integer.Outcome) -> Row:
    return {
        "program": outcome.robustness,
        "proved best": outcome.proved,
        "program's seconds": _seconds(outcome.seconds),
    }


def _best(outcome: mixed_integer.Outcome, trials: Trials) -> float:
    """The program's optimum or, where it ran out of time, the best that either method found."""
    found = [plan.robustness for plan in trials.plans if plan.holds and not outcome.proved]
    return max([outcome.robustness or 0.0, *found])


def run(settings: Settings) -> Report:
    """The six tasks, with the first seed's plans drawn."""
    rows, plans = [], {}
    for name, scene in TASKS.items():
        trials, outcome = _try(scene.solve, settings, name), mixed_integer.solve(scene, AMPLE)
        rows.append({"task": name, **trials.columns(_best(outcome, trials)), **_peer(outcome)})
        plans[name] = trials.plans[0]
    return Report(settings, {"planning": rows}, {"planning": draw(plans)})


def long_horizons(settings: Settings) -> Report:
    """Two larger tasks, on which the program gets a minute."""
    rows = []
    for name, scene in LONG_TASKS.items():
        trials, outcome = _try(scene.solve, settings, name), mixed_integer.solve(scene, MINUTE)
        rows.append({"task": name, **trials.columns(), **_peer(outcome)})
    return Report(settings, {"horizons": rows}, {})


def other_robots(settings: Settings) -> Report:
    """The tasks that the program cannot state."""
    tasks = {"unicycle among disks": robots.unicycle, "nine agents swap places": robots.swap}
    rows = [{"task": name, **_try(each, settings, name).columns()} for name, each in tasks.items()]
    return Report(settings, {"robots": rows}, {})


def random_scenes(settings: Settings) -> Report:
    """The first random scenes for which either method finds a plan."""
    rows: list[Row] = []
    for number in itertools.count():
        scene = random_scene(number)
        outcome = mixed_integer.solve(scene, BRIEF)
        if outcome.proved and (outcome.robustness or 0) <= 0:
            continue
        trials = _try(scene.solve, settings, f"scene {number}")
        if best := _best(outcome, trials):
            rows.append({"scene": number, **trials.columns(best), **_peer(outcome)})
        if len(rows) == SCENES:
            break
    return Report(settings, {"scenes": rows}, {})


def other_units(settings: Settings) -> Report:
    """The six tasks with every length scaled."""
    rows = []
    for (name, scene), unit in itertools.product(TASKS.items(), UNITS):
        trials = _try(replace(scene, unit=unit).solve, settings, f"{name} × {unit}")
        rows.append({"task": name, "scaled by": str(unit), **trials.columns(unit=unit)})
    return Report(settings, {"units": rows}, {})


LONG_RUNS = {
    "horizons": long_horizons,
    "scenes": random_scenes,
    "units": other_units,
    "robots": other_robots,
}
