"""Times and peak memory. Measuring memory needs Linux and glibc."""

import ctypes
import multiprocessing
import re
import resource
import statistics
import time
import timeit
from collections.abc import Callable, Mapping
from pathlib import Path

import torch

Call = Callable[[], object]
TURN_SECONDS = 0.02


def take_turns(calls: Mapping[str, Call], rounds: int) -> dict[str, float]:
    """The median seconds of each call, over rounds in which each has one turn.

    A turn repeats its call for `TURN_SECONDS`, or once if it is slower than that. Unless the call
    takes over a second, an untimed one goes first, to pay for what the last contender left behind.
    """
    slow = {name for name, call in calls.items() if timeit.timeit(call, number=1) > 1}
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds):
        for name, call in calls.items():
            if name not in slow:
                call()
            turn: list[float] = []
            stop = time.perf_counter() + TURN_SECONDS
            while (start := time.perf_counter()) < stop or not turn:
                call()
                turn.append(time.perf_counter() - start)
            times[name].append(statistics.median(turn))
    return {name: statistics.median(turns) for name, turns in times.items()}


def _status(field: str) -> int:
    found = re.search(rf"{field}:\s+(\d+) kB", Path("/proc/self/status").read_text())
    assert found
    return 1024 * int(found[1])


def _capped(call: Call, memory: int) -> None:
    cap = _status("VmSize") + memory
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    try:
        call()
    except (MemoryError, RuntimeError) as error:
        if isinstance(error, MemoryError) or "allocate" in str(error):
            raise SystemExit(2) from None
        raise


def past_caps(call: Call, seconds: int, gigabytes: int) -> str | None:
    """Try `call` in a copy of this process. Name the cap that it passed, if it passed one."""
    child = multiprocessing.get_context("fork").Process(
        target=_capped, args=(call, gigabytes << 30)
    )
    child.start()
    child.join(seconds)
    if child.is_alive():
        child.kill()
        child.join()
        return f"over {seconds} s"
    if child.exitcode not in (0, 2):
        raise RuntimeError(f"the trial run failed with status {child.exitcode}")
    return f"over {gigabytes} GB" if child.exitcode else None


def _peak(warm_up: Callable[[], Call], make: Callable[[], Call]) -> int:
    torch.set_num_threads(1)
    warm_up()()
    call = make()
    ctypes.CDLL(None).malloc_trim(0)  # Or the call would reuse freed pages, and seem to need none.
    Path("/proc/self/clear_refs").write_text("5")
    before = _status("VmRSS")
    result = call()
    # The kernel updates its high-water mark lazily, so the result is held while it is read.
    peak = _status("VmHWM")
    del result
    return peak - before


def peak_memory(warm_up: Callable[[], Call], make: Callable[[], Call]) -> int:
    """The bytes by which the call that `make` returns raises a new process's resident memory."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply(_peak, (warm_up, make))
