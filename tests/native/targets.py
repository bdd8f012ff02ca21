"""Compiling and running the kernels' C on its own, here or for aarch64 under qemu-user."""

import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SOURCES = Path(__file__).parent / "kernels"
VECTOR = ROOT / "bindings" / "vector"
GENERATED = ROOT / "bindings" / "generated"
SCHEDULING = ["-fschedule-insns", "-fsched-pressure", "--param=sched-pressure-algorithm=2"]
FLAGS = ["-O2", "-std=gnu11", "-ffp-contract=off", *SCHEDULING, "-I", VECTOR, "-I", GENERATED]
CROSS_COMPILER, EMULATOR = ["aarch64-linux-gnu-gcc", "-static"], ["qemu-aarch64"]

needs_aarch64 = pytest.mark.skipif(
    not (shutil.which(CROSS_COMPILER[0]) and shutil.which(EMULATOR[0])),
    reason="needs gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user",
)
