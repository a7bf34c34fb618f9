import shutil
from itertools import count

import pytest
from filelock import FileLock

from rgc_verify.theorems.formal import build
from rgc_verify.theorems.formal.library import library, required_by, with_required


class Coq:
    """Compiles each file of the library at most once in a run, when a test first needs it."""

    def __init__(self, shared, own):
        self._shared, self._own, self._numbers = shared, own, count()

    def built(self, names):
        """The folder in which these files of the library are compiled."""
        with FileLock(self._shared / "lock"):
            needed = with_required(names, library())
            missing = {n: t for n, t in needed.items() if not (self._shared / f"{n}o").exists()}
            compile_all(self._shared, missing)
        return self._shared

    def compile_all(self, folder, sources, *progress):
        """As `build.compile_all`, with the library taken from the shared build."""
        own = {name: text for name, text in sources.items() if library().get(name) != text}
        wanted = {*sources, *(name for text in own.values() for name in required_by(text))}
        shared = with_required((wanted - own.keys()) & library().keys(), library())
        self.built(shared)
        for name in shared:
            shutil.copy(self._shared / f"{name}o", folder)
        logs = {name: (self._shared / f"{name}.log").read_text("utf-8") for name in shared}
        return logs | compile_all(folder, own, *progress)

    def run(self, text, others=None):
        """What Coq prints for a file, which may need the `others`. Raises `build.CoqError`."""
        folder = self._own / str(next(self._numbers))
        folder.mkdir()
        return self.compile_all(folder, {**(others or {}), "Cases.v": text})["Cases.v"]


compile_all = build.compile_all


@pytest.fixture(scope="session")
def coq(tmp_path_factory, worker_id):
    if not shutil.which("coqc"):
        pytest.skip("Coq is not installed")
    base = tmp_path_factory.getbasetemp()
    shared = (base if worker_id == "master" else base.parent) / "coq-library"
    shared.mkdir(exist_ok=True)
    return Coq(shared, tmp_path_factory.mktemp("coq"))


@pytest.fixture
def library_built_once(coq, monkeypatch):
    """`check` then compiles only the files that are not in the library."""
    monkeypatch.setattr(build, "compile_all", coq.compile_all)
