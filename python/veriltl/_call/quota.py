"""The limit that a container sets on the CPU's time. More threads than that only get throttled."""

from __future__ import annotations

import contextlib
import sys
from pathlib import Path


def quota(membership: Path = Path("/proc/self/cgroup"), root: Path = Path("/sys/fs/cgroup")) -> int:
    """How many cores' worth of time this process's control groups allow it, rounded up."""
    limits = [sys.maxsize]
    for folder in _groups(membership, root):
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            # A group without a limit has no such file, or has "max" or -1 for its time.
            with contextlib.suppress(OSError, ValueError):
                text = " ".join((folder / name).read_text() for name in names)
                time, period = map(int, text.split())
                if time > 0 and period > 0:
                    limits.append(-(-time // period))
    return min(limits)


def _groups(membership: Path, root: Path) -> list[Path]:
    """The folders of the groups that limit the CPU, in either version, and of those above them."""
    folders = []
    with contextlib.suppress(OSError, ValueError):
        for line in membership.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                group = Path(path.lstrip("/"))
                folders += [root / controllers / each for each in (group, *group.parents)]
    return folders


QUOTA = quota()
