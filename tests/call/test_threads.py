"""How many threads share a batch, and on which cores."""

import os
import subprocess
import sys

import pytest
import torch

from veriltl._call import host, quota
from veriltl._torch import framework


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000\n"}, 2),
        ("0::/", {"cpu.max": "max 100000\n"}, sys.maxsize),
        ("0::/a/b", {"a/cpu.max": "300000 100000\n", "a/b/cpu.max": "max 100000\n"}, 3),
        ("0::/unseen", {"cpu.max": "5000 100000\n"}, 1),
        (
            "3:memory:/a\n2:cpu,cpuacct:/a",
            {"cpu,cpuacct/cpu.cfs_quota_us": "400\n", "cpu,cpuacct/cpu.cfs_period_us": "100\n"},
            4,
        ),
        ("1:cpu:/", {"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "9\n"}, sys.maxsize),
        ("nonsense", {}, sys.maxsize),
    ],
)
def test_the_quota_is_read(membership, files, cores, tmp_path):
    for name, text in (files | {"membership": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert quota.quota(tmp_path / "membership", tmp_path) == cores


def test_the_quota_limits_the_threads(monkeypatch):
    for module in (host, framework):
        monkeypatch.setattr(module, "QUOTA", 1)
    monkeypatch.setattr(torch, "get_num_threads", lambda: 8)
    monkeypatch.setattr(framework.kernel, "Job", lambda *arguments: arguments[-1])
    assert host.threads() == framework.job_for([], None, None, None) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux binds threads")
def test_helpers_leave_the_core_that_openmp_binds_the_caller_to():
    cores = sorted(os.sched_getaffinity(0))
    if min(len(cores), quota.QUOTA) < 2:
        pytest.skip("there is one core")
    script = """
import os, pathlib, torch, veriltl as tl
from veriltl._call import host
torch.set_num_threads(2)
helpers = []
while not helpers:
    tl.loss("G F(x >= 0.5)", {"x": torch.rand(4000, 200)})
    tasks = pathlib.Path("/proc/self/task").iterdir()
    helpers = [int(task.name) for task in tasks if (task / "comm").read_text() == "veriltl\\n"]
print(sorted(os.sched_getaffinity(helpers[0])), host.threads())
"""
    settings = os.environ | {"OMP_PROC_BIND": "true", "OMP_NUM_THREADS": "2"}
    command = [sys.executable, "-c", script]
    run = subprocess.run(command, env=settings, capture_output=True, text=True, timeout=300)
    assert run.stdout == f"{cores} 2\n", run.stderr
