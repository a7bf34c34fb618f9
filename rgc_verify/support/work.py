"""Progress reports and worker threads, shared by the long jobs."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from .errors import require_range

Progress = Callable[[str, float, float | None], None]
"""Called with the name of a stage, the work done, and the whole work if that is known."""

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


def silent(stage: str, done: float, total: float | None) -> None:
    """The `Progress` that shows nothing."""


def worker_count(asked: int | None) -> int:
    if asked is not None:
        require_range("the number of workers", asked, 1, 1024)
        return asked
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_in_order(
    function: Callable[[Task], Outcome], tasks: Iterable[Task], workers: int
) -> Iterator[Outcome]:
    """A threaded map that reads only a few tasks ahead, so a stream takes constant memory."""
    pool = ThreadPoolExecutor(workers)
    running: deque[Future[Outcome]] = deque()
    try:
        for task in tasks:
            running.append(pool.submit(function, task))
            if len(running) > 2 * workers:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)  # an interrupt must not wait for a task
