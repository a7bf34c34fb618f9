"""Where trials run: on this machine's threads, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from itertools import islice
from typing import Any

from ..support.errors import InputError
from ..support.work import worker_count
from .memory import available_bytes, trials_that_fit
from .study import MIN_SIZE, Row, Study, Task, run_task

Deliver = Callable[[Task, Sequence[Row]], None]
_CLUSTER_WINDOW = 2_000


class Threads:
    def __init__(self, study: Study, workers: int | None) -> None:
        wanted = worker_count(workers)
        self._workers = min(wanted, trials_that_fit(study, available_bytes(), workers or 1))
        rods = 1 if study.densities else None
        self._warm_up = Task(study.seed, MIN_SIZE, 0, study.methods, rods)

    def run(self, tasks: Iterator[Task], deliver: Deliver) -> None:
        # Compile first: later, finished trials would wait for it unstored.
        run_task(self._warm_up)
        pool = ThreadPoolExecutor(self._workers)
        running: dict[Future[Any], Task] = {}
        try:
            while True:
                for task in islice(tasks, 8 * self._workers - len(running)):
                    running[pool.submit(run_task, task)] = task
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


class Cluster:
    """The scheduler runs a lost worker's trials again, and a trial depends on its key alone."""

    def __init__(self, study: Study, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "a scheduler needs Dask: install the extra, as in pip install '.[cluster]'"
            ) from None
        try:
            self._client = Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"no Dask scheduler answers at {address}: {error}") from None
        try:
            for worker in self._client.scheduler_info(n_workers=-1)["workers"].values():
                if worker["memory_limit"]:
                    trials_that_fit(study, worker["memory_limit"], worker["nthreads"])
            trials_that_fit(study, 2**60)
        except InputError:
            self.close()
            raise

    def run(self, tasks: Iterator[Task], deliver: Deliver) -> None:
        from distributed import KilledWorker, as_completed

        running: dict[Any, Task] = {}
        finished = as_completed(loop=self._client.loop)
        while True:
            for task in islice(tasks, _CLUSTER_WINDOW - len(running)):
                future = self._client.submit(run_task, task, pure=False)
                running[future] = task
                finished.add(future)
            if not running:
                return
            future = next(finished)
            if future.status in ("cancelled", "lost") and self._client.status != "running":
                raise ConnectionError("the Dask scheduler went away")
            try:
                deliver(running.pop(future), future.result())
            except KilledWorker as error:
                raise ConnectionError(f"one trial keeps killing its worker: {error}") from None

    def close(self) -> None:
        self._client.close()
