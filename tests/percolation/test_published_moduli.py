"""The manual's study of moduli comes from its trials, and those from its commands."""

import re
import runpy
from itertools import product

import numpy as np
import pytest

from rgc_verify import percolate
from rgc_verify.files.run_store import read_run

pytestmark = pytest.mark.slow


def test_the_published_figures_come_from_the_published_trials(root):
    page = " ".join((root / "docs/stiffness.md").read_text("utf-8").split())
    publish = runpy.run_path(str(root / "docs/data/publish.py"))
    tables = [" ".join(table.split()) for table in publish["moduli_tables"]()]
    assert len(tables) == 2
    assert [table for table in tables if table not in page] == []
    for run in publish["MODULI"]:
        assert re.match(r"\S+ of \S+", publish["moduli"](run).messages[-1])[0] in page


@pytest.mark.parametrize(
    ("run", "size", "options"),
    [
        ("plane", 8, {"diameter": 0.01, "densities": [6.6767]}),
        ("space", 3, {"dimension": 3, "aspect": 10, "densities": [14.77]}),
    ],
)
def test_the_published_trials_come_from_their_commands(root, run, size, options):
    stored = read_run(root / "docs/data/moduli" / run).rows.values()
    stored = {(row.size, row.rods, row.method, row.trial): row for row in stored}
    script, asked = (root / "docs/data/moduli/run.sh").read_text("utf-8"), set()
    for line in re.findall(rf"^{run} (.*)", script, re.MULTILINE):
        side, trials, joints, *densities = line.split()
        volume = int(side) ** options.get("dimension", 2)
        counts = [round(float(density) * volume) for density in densities]
        asked |= set(product([int(side)], counts, joints.split(","), range(int(trials))))
    assert asked == set(stored)
    again = percolate([size], 4, moduli=True, joints="hinged", seed=1, **options).rows
    assert any(row.rank for row in again)
    for row in again:
        kept = stored[size, row.rods, row.method, row.trial]
        assert (row.seed, row.rank) == (kept.seed, kept.rank)
        assert np.allclose(row.entries, kept.entries, rtol=0, atol=1e-5 * max(kept.entries))
