"""Timing a process or a call, and the lines of the report."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

_MEGABYTE = 2**20
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024


@dataclass(frozen=True)
class Cost:
    """Wall time, and peak memory where the system tells it."""

    seconds: float
    megabytes: float = 0

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s" + (f", {self.megabytes:.0f} MB" if self.megabytes else "")


@dataclass(frozen=True)
class Figure:
    """A measured value and its target: `at_least` that, or else at most that."""

    name: str
    value: float
    target: float
    detail: str
    at_least: bool = False

    @property
    def met(self) -> bool:
        return self.value >= self.target if self.at_least else self.value <= self.target

    def __str__(self) -> str:
        target = f"{'>=' if self.at_least else '<='} {self.target:g}"
        return f"{'ok   ' if self.met else 'SHORT'} {self.name:<48}{self.value:>8.2f} {target:<8} {self.detail}"


def share(name: str, ours: Cost, other: Cost, target: float) -> Figure:
    """Our time as a multiple of the other's."""
    return Figure(name, ours.seconds / other.seconds, target, f"{ours} against {other}")


def speed_up(name: str, ours: Cost, other: Cost, target: float) -> Figure:
    return Figure(name, other.seconds / ours.seconds, target, f"{ours} against {other}", at_least=True)


def python(*arguments: str | Path) -> Cost:
    """Runs Python in a new process, so that start-up and imports count."""
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        errors = process.stderr.read() if process.stderr else b""
        peak = 0
        if hasattr(os, "wait4"):
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode, peak = os.waitstatus_to_exitcode(status), usage.ru_maxrss * _RSS_UNIT
    if process.returncode:
        sys.exit(f"{arguments} failed: {errors.decode(errors='replace')}")
    return Cost(time.perf_counter() - started, peak / _MEGABYTE)


def slipbook(workspace: Path, *arguments: str | Path) -> Cost:
    return python("-m", "slipbook", "-C", workspace, *arguments)


def call(work: Callable[[], object]) -> Cost:
    started = time.perf_counter()
    work()
    return Cost(time.perf_counter() - started)


def median(measure: Callable[[], Cost], times: int = 5) -> Cost:
    costs = [measure() for _ in range(times)]
    return Cost(statistics.median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))
