"""Trials on this machine's threads. `cluster.py` has the other backend."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextvars import copy_context
from dataclasses import replace
from itertools import islice, tee
from typing import Any

import numpy as np

from ..support.jit import compiling_optional
from ..support.work import worker_count
from .memory import available_bytes, trials_that_fit
from .rows import Row
from .study import MIN_SIZE, Study, Task, is_small, run_task
from .twins import setting_of

Deliver = Callable[[Task, Sequence[Row]], None]
_RODS_THAT_CARRY = 130  # in the smallest box


def _compile_for(study: Study) -> None:
    """By tiny trials that need the same kernels. Later, finished trials would wait unstored."""
    quick_material = setting_of(study.materials[0].model).quick_material
    rods = 1 if study.densities else None
    for material in set(map(quick_material, study.materials)):
        task = Task(study.seed, MIN_SIZE, 0, study.methods, rods, material=material)
        if study.elastic:  # with too few rods there would be nothing to solve
            periodic = replace(material, boundary="periodic")
            task = task._replace(rods=_RODS_THAT_CARRY, material=periodic, elastic=study.elastic)
        run_task(task)


def _keep_freed_memory() -> None:
    """glibc keeps up to twice its largest freed block; else each trial faults its pages in anew."""
    np.empty(31 << 20, np.uint8)


class Threads:
    def __init__(self, study: Study, workers: int | None) -> None:
        wanted = worker_count(workers)
        self._workers = min(wanted, trials_that_fit(study, available_bytes(), workers or 1))
        self._study = study

    def run(self, tasks: Iterator[Task], deliver: Deliver) -> None:
        looked_at, tasks = tee(tasks)
        small = is_small(looked_at)
        del looked_at  # else it would keep every task
        if not small:
            _compile_for(self._study)
        with compiling_optional(small):
            self._run(tasks, deliver)

    def _run(self, tasks: Iterator[Task], deliver: Deliver) -> None:
        _keep_freed_memory()
        pool = ThreadPoolExecutor(self._workers)
        running: dict[Future[Any], Task] = {}
        try:
            while True:
                for task in islice(tasks, 8 * self._workers - len(running)):
                    running[pool.submit(copy_context().run, run_task, task)] = task
                if not running:
                    return
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    deliver(running.pop(future), future.result())
        except KeyboardInterrupt:
            for future, task in running.items():
                if future.done() and not future.exception():
                    deliver(task, future.result())
            raise
        finally:
            pool.shutdown(wait=False, cancel_futures=True)  # a large trial takes minutes

    def close(self) -> None:
        """Threads end with `run`."""
