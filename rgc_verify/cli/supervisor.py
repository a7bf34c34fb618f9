"""Make Ctrl-C end a command at once, whatever it is doing.

Python hears a signal only between its own instructions. A kernel can run for minutes, the compiler
swallows KeyboardInterrupt, and FLINT holds the GIL, which shuts out a watchdog thread. So the
command runs in a child process, and the parent only waits, to kill it and tidy up. That loses
nothing: files appear whole or not at all, and trials are stored as they finish.
"""

import json
import mmap
import os
import shutil
import signal
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from ..files.atomic import scratch_listeners
from ..support.processes import end_with

_SHOW_CURSOR_ON_A_CLEAN_LINE = "\x1b[?25h\r\x1b[K"


class _Note:
    """A short text that the child leaves for the parent, in shared memory."""

    _BYTES = 8192

    def __init__(self) -> None:
        self._memory = mmap.mmap(-1, self._BYTES)

    def set(self, text: object) -> None:
        self._memory[:] = os.fsencode(str(text))[: self._BYTES].ljust(self._BYTES, b"\0")

    def get(self) -> str:
        return os.fsdecode(self._memory[:].partition(b"\0")[0])


_scratch, _message, _json_owed = _Note(), _Note(), _Note()


def if_interrupted(message: str) -> None:
    _message.set(message)


def owe_json(owed: bool) -> None:
    """Whether standard output still lacks its one JSON object."""
    _json_owed.set("yes" * owed)


def _report_interrupt() -> None:
    message = _message.get() or "interrupted"
    with suppress(OSError):
        os.write(2, f"{_SHOW_CURSOR_ON_A_CLEAN_LINE * os.isatty(2)}error: {message}\n".encode())
    if _json_owed.get():
        with suppress(OSError):
            os.write(1, f"{json.dumps({'ok': False, 'error': message})}\n".encode())


def _watch(child: int, stops: set[signal.Signals]) -> NoReturn:
    """The signals are blocked, and taken one at a time, so none is missed or heard twice."""
    while True:
        cause = int(signal.sigwait({*stops, signal.SIGCHLD}))
        if cause != signal.SIGCHLD:
            os.kill(child, signal.SIGKILL if cause == signal.SIGINT else cause)
        ended, status = os.waitpid(child, 0 if cause == signal.SIGINT else os.WNOHANG)
        if ended:
            break
    code = os.waitstatus_to_exitcode(status)
    if code >= 0:
        os._exit(code)
    with suppress(OSError):
        (shutil.rmtree if os.path.isdir(_scratch.get()) else os.unlink)(_scratch.get())
    if signal.SIGINT in (cause, -code):
        signal.alarm(2)  # the message may be for a pipe that nobody reads
        signal.signal(signal.SIGALRM, lambda *_: os._exit(130))
        _report_interrupt()
        os._exit(130)
    _die_of(-code)


def _die_of(cause: int) -> NoReturn:
    """End as the child did, without a core dump on top of its own."""
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(OSError):
        signal.signal(cause, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, {cause})
    os.kill(os.getpid(), cause)
    os._exit(128 + cause)


def supervise() -> None:
    """Return in the process that is to run the command. Without fork, that is this one."""
    embedded = threading.active_count() > 1 or sys.stdout is not sys.__stdout__
    hears_interrupts = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if embedded or not hears_interrupts or not hasattr(os, "fork"):
        return
    parent, stops = os.getpid(), {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {*stops, signal.SIGCHLD})
    on_child = signal.signal(signal.SIGCHLD, lambda *_: None)  # some systems drop an ignored one
    try:
        child = os.fork()
    except OSError:  # at a limit on processes, the command can still run
        pass
    else:
        if child:
            _watch(child, stops)
        end_with(parent)
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        scratch_listeners.append(_scratch.set)
    signal.signal(signal.SIGCHLD, on_child)
    signal.pthread_sigmask(signal.SIG_SETMASK, before)
