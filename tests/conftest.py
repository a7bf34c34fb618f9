import json
import os
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from rgc_verify import read_network
from rgc_verify.cli.main import main
from rgc_verify.rod_models.plane import dispersions
from rgc_verify.rod_models.space import dispersions as space_dispersions
from rgc_verify.rod_models.thick import dispersions as thick_dispersions
from rgc_verify.support import jit
from rgc_verify.theorems import verification
from rgc_verify.theorems.registry import CLAIMS

jit.uncompiled_seconds_left = 0  # test_uncompiled.py tries the other way
os.environ["MPLBACKEND"] = "Agg"
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
REMEMBERED = {name: cache(prover) for name, prover in CLAIMS.items()}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """An example in a docstring cannot carry a mark."""
    slow = ("commands.verify.verify", "commands.from_python.stiffness", "forces.plot_forces")
    for item in items:
        if item.name.endswith(slow):
            item.add_marker(pytest.mark.slow)


class Run(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return Run(int(ended.value.code or 0), *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent.parent


@pytest.fixture
def read(tmp_path):
    def read_content(content, name="input.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_network(path, **options)

    return read_content


@pytest.fixture
def few_samples(monkeypatch):
    """`verify` with one dispersion of each kind."""
    for module in (dispersions, space_dispersions, thick_dispersions):
        monkeypatch.setattr(module, "SAMPLES", 1)


@pytest.fixture
def brief_verify(monkeypatch, few_samples):
    monkeypatch.setattr(verification, "CLAIMS", ["lemma1", "2d2", "2d3"])


@pytest.fixture
def proved_once(monkeypatch):
    """Tests that need every claim, and alter none, share the proofs."""
    for name, remembered in REMEMBERED.items():
        monkeypatch.setitem(CLAIMS, name, remembered)
