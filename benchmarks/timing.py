"""Shared by the benchmarks. Each script prints Markdown tables."""

import os
import subprocess
import sys
import time
from collections.abc import Callable


def seconds(job: Callable[..., object], *arguments: object, repeats: int = 3) -> float:
    """The best of a few runs, since the machine may be noisy."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job(*arguments)
        times.append(time.perf_counter() - start)
    return min(times)


def run_command(arguments: str, folder: str | None = None) -> tuple[float, int]:
    """The seconds and peak MiB of one rgc-verify command, start-up included."""
    return run_python(["-m", "rgc_verify", *arguments.split()], folder)


def run_python(arguments: list[str], folder: str | None = None) -> tuple[float, int]:
    start = time.perf_counter()
    command = [sys.executable, *arguments]
    process = subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"python {' '.join(arguments)} failed")
    return time.perf_counter() - start, usage.ru_maxrss >> (20 if sys.platform == "darwin" else 10)
