"""Run Coq on files that this package wrote, and read what its theorems assume."""

import re
import shutil
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

from ...support.errors import InputError
from ...support.processes import ending_with_us
from ...support.work import Progress, silent, worker_count
from .library import LOGICAL_NAME, Sources, required_by

AXIOMS_OF_THE_REALS = {"sig_forall_dec", "sig_not_dec", "functional_extensionality_dep"}
_NO_AXIOMS, _AXIOMS = "Closed under the global context", "Axioms:"
_EXHAUSTED = re.compile("out of memory|stack overflow", re.IGNORECASE)
_SECONDS_BETWEEN_LOOKS = 0.02


class CoqError(Exception):
    """Coq does not accept a file."""

    def __init__(self, name: str, printed: str) -> None:
        self.name, self.printed = name, printed
        super().__init__(" ".join(printed.rpartition("Error:")[2].split())[:300])


def find_coq() -> str:
    if found := shutil.which("coqc"):
        return found
    raise InputError(
        "checking these proofs needs Coq, and coqc is not on the PATH. Install it with `apt "
        "install coq` on Debian or Ubuntu, or with `opam install coq.8.16.1`"
    )


def _log(folder: Path, name: str) -> Path:
    return folder / f"{name}.log"


def _start(folder: Path, name: str, stack: ExitStack) -> subprocess.Popen[bytes]:
    with _log(folder, name).open("wb") as log:
        process = subprocess.Popen(
            [find_coq(), "-q", "-noglob", "-Q", ".", LOGICAL_NAME, name],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            preexec_fn=ending_with_us(),
        )
    stack.callback(process.wait)
    stack.callback(process.kill)
    return process


def _printed(folder: Path, name: str, code: int) -> str:
    printed = _log(folder, name).read_text("utf-8", errors="replace")
    if code < 0 or (code and _EXHAUSTED.search(printed)):
        raise ChildProcessError(f"Coq was stopped in {name}, perhaps for lack of memory")
    if code:
        raise CoqError(name, printed)
    return printed


def compile_all(folder: Path, sources: Sources, progress: Progress = silent) -> dict[str, str]:
    """Write these files and compile them, on all cores. Gives what Coq printed for each.

    Any other file that they need must be compiled there already.
    """
    for name, text in sources.items():
        (folder / name).write_text(text, "utf-8")
    waiting = {name: sources.keys() & required_by(text) for name, text in sources.items()}
    running: dict[str, subprocess.Popen[bytes]] = {}
    printed: dict[str, str] = {}
    with ExitStack() as stack:
        while waiting or running:
            ready = [name for name, needs in waiting.items() if needs <= printed.keys()]
            for name in ready[: worker_count(None) - len(running)]:
                running[name] = _start(folder, name, stack)
                del waiting[name]
            # One file can take longer than all others, so their count foretells no time.
            progress(f"Coq, of {len(sources)} files", len(printed), None)
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            for name in [name for name, process in running.items() if process.poll() is not None]:
                printed[name] = _printed(folder, name, running.pop(name).returncode)
    return printed


def assumptions_in(printed: str) -> list[set[str]]:
    """The names that each `Print Assumptions` gave. Whatever else it says counts as a name."""
    found: list[set[str]] = []
    for line in printed.splitlines():
        if line in (_NO_AXIOMS, _AXIOMS):
            found.append(set())
        elif found and line[:1].strip():  # a type goes on in indented lines
            found[-1].add(line.split()[0].rpartition(".")[2])
    return found
