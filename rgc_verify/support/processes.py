"""Share work among forked processes, where it is in Python and threads would take turns.

Forking is safe on Linux alone, and other ways to start a process would run the caller's script
again. So elsewhere, and at a limit on processes, the work stays in this one.
"""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import time
import traceback
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import chain, islice
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple

from .work import Outcome, Progress, Task, job_clock, map_in_order

_PR_SET_PDEATHSIG = 1


def _death_signal() -> Callable[[], int]:
    """On Linux: a call that has its process killed when the parent ends, and then gives 0."""
    import ctypes

    return partial(ctypes.CDLL(None).prctl, _PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))


def ending_with_us() -> Callable[[], int] | None:
    """As `end_with`, for the `preexec_fn` of another program. Only Linux can do that."""
    return _death_signal() if sys.platform == "linux" else None


def end_with(parent: int) -> None:
    """A parent that is killed outright must take this process with it."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.1)
        os.kill(os.getpid(), signal.SIGKILL)

    if sys.platform == "linux" and _death_signal()() == 0 and os.getppid() == parent:
        return
    threading.Thread(target=watch, daemon=True).start()


class _Forwarder(logging.Handler):
    """In a worker: sends its log to the parent, which alone prints."""

    def __init__(self, pipe: Connection) -> None:
        super().__init__()
        self._pipe = pipe

    def emit(self, record: logging.LogRecord) -> None:
        self._pipe.send(("log", record.levelno, record.getMessage()))


def _serve(function: Callable[[Any], Any], pipe: Connection, parent: int) -> None:
    end_with(parent)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent hears it, and ends the workers
    log = logging.getLogger("rgc_verify")
    log.handlers, log.propagate = [_Forwarder(pipe)], False
    while True:
        (number, task), before = pipe.recv(), job_clock.left_out
        try:
            pipe.send(("done", number, function(task), job_clock.left_out - before))
        except Exception as error:
            error.add_note(traceback.format_exc())
            pipe.send(("failed", error))


def _started(function: Callable[[Any], Any], stack: ExitStack) -> Connection:
    context = multiprocessing.get_context("fork")
    pipe, theirs = context.Pipe()
    worker = context.Process(target=_serve, args=(function, theirs, os.getpid()), daemon=True)
    with theirs:
        stack.enter_context(pipe)
        worker.start()
    stack.callback(worker.join)
    stack.callback(worker.kill)
    return pipe


@contextmanager
def _forked(function: Callable[[Any], Any], count: int) -> Iterator[list[Connection]]:
    """A pipe to each worker that could be started, which may be none."""
    pipes = []
    with ExitStack() as stack:
        if count > 1 and sys.platform == "linux" and not multiprocessing.current_process().daemon:
            with suppress(OSError):
                for _ in range(count):
                    pipes.append(_started(function, stack))
        yield pipes


def _outcomes(
    pipes: list[Connection], next_for: Callable[[int], tuple[int, Any] | None]
) -> Iterator[tuple[int, Any]]:
    """Numbered as their tasks, as they come. `next_for(worker)` gives a numbered task, or None."""
    busy, logged = set[Any](), set[str]()

    def give_next(pipe: Connection) -> None:
        if task := next_for(pipes.index(pipe)):
            pipe.send(task)
            busy.add(pipe)

    for pipe in pipes:
        give_next(pipe)
    while busy:
        ready: Any = wait(busy)[0]
        try:
            message = ready.recv()
        except (EOFError, ConnectionError):
            raise ChildProcessError("a worker process was killed, perhaps for memory") from None
        match message:
            case "failed", error:
                raise error
            case "done", number, outcome, compiling:
                job_clock.left_out += compiling / len(pipes)
                busy.remove(ready)
                give_next(ready)
                yield number, outcome
            case "log", level, text if text not in logged:
                logged.add(text)
                logging.getLogger(__name__).log(level, text)


def map_in_processes(
    function: Callable[[Task], Outcome], tasks: Iterable[Task], workers: int, alone: int = 0
) -> Iterator[Outcome]:
    """A map in order, which reads a task only when a worker is free for it.

    The first `alone` tasks are done before any worker starts, so that all inherit the kernels.
    """
    stream = iter(tasks)
    yield from map(function, stream if workers == 1 else islice(stream, alone))
    first = list(islice(stream, workers))
    with _forked(function, len(first)) as pipes:
        if not pipes:
            yield from map_in_order(function, chain(first, stream), workers)
            return
        numbered, early, due = enumerate(chain(first, stream)), {}, 0
        for number, outcome in _outcomes(pipes, lambda _: next(numbered, None)):
            early[number] = outcome
            while due in early:
                yield early.pop(due)
                due += 1


class Job(NamedTuple):
    stage: str  # in reports of progress
    run: Callable[[], Any]
    keep: Callable[[Any], object]  # takes the outcome, in the caller's process


def run_jobs(jobs: Sequence[Job], progress: Progress, workers: int) -> None:
    """Run them in any order, then keep their outcomes in the order given.

    Alternate workers take jobs from the two ends of the list. So jobs that need the same kernels
    should stand together: each kernel is then compiled by one side only.
    """
    waiting, outcomes = deque(range(len(jobs))), {}
    totals, done = Counter(job.stage for job in jobs), Counter[str]()

    def next_for(worker: int) -> tuple[int, int] | None:
        if not waiting:
            return None
        number = waiting.pop() if worker % 2 else waiting.popleft()
        stage = jobs[number].stage
        progress(stage, done[stage], totals[stage])
        return number, number

    with _forked(lambda number: jobs[number].run(), min(workers, len(jobs))) as pipes:
        in_turn = ((number, jobs[number].run()) for number, _ in iter(lambda: next_for(0), None))
        for number, outcome in _outcomes(pipes, next_for) if pipes else in_turn:
            outcomes[number], stage = outcome, jobs[number].stage
            done[stage] += 1
            progress(stage, done[stage], totals[stage])
    for number, job in enumerate(jobs):
        job.keep(outcomes[number])
