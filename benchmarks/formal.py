"""Proofs in Coq: time against size, for 17-digit coordinates. An argument caps the rods."""

import itertools
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from timing import run_command

from rgc_verify import Fibres, analyze, generate, prove
from rgc_verify.model.fibres import as_fibres
from rgc_verify.support.wording import markdown_table
from rgc_verify.theorems.formal.writer import NETWORK_FILES

SIZES = [("plane", 100), ("plane", 1_000), ("thick", 100), ("thick", 1_000), ("plane", 3_000)]
THICK = {"dimension": 3, "shape": "thick"}
# The options, and a density a little above the threshold of rigidity.
MODELS = {"plane": ({}, 7.5), "thick": (THICK, 18)}


def some_of(fibres: Fibres, rods: np.ndarray) -> Fibres:
    diameters = None if fibres.diameters is None else fibres.diameters[rods]
    return Fibres.from_points([fibres[rod] for rod in rods], diameters=diameters)


def network(model: str, count: int, rigid: bool) -> Fibres:
    """A dispersion of about this many rods, or the largest component of a slightly larger one."""
    options, density = MODELS[model]
    dimension, extra = options.get("dimension", 2), {"aspect": 10} if options else {}
    size = max((count / density) ** (1 / dimension) - 1, 0.5)
    for seed in itertools.count():
        fibres = as_fibres(generate(size, density, seed=seed, **options, **extra))
        rods = np.arange(len(fibres))
        if rigid and len(rods):
            largest = max(analyze(fibres, **options).partition(), key=len)
            rods = np.array(sorted(largest))
        if 0.95 * count <= len(rods) <= count:
            return some_of(fibres, rods)
        size *= 1.01 if len(rods) < count else 0.99


def make(folder: Path, *targets: str) -> float:
    start = time.perf_counter()
    subprocess.run(["make", *targets], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def row(model: str, fibres: Fibres, folder: Path) -> tuple[object, ...]:
    """The folder is reused, so `make` builds only the network's own files."""
    options = MODELS[model][0]
    result = analyze(fibres, **options)
    prove(graph=fibres, formal=True, out=folder / "new", **options)
    for name in NETWORK_FILES:
        shutil.copy(folder / "new" / name, folder)
    own = f"{make(folder):.0f}"
    checking = f"{run_command(f'check {folder}')[0]:.0f}" if 900 < len(fibres) <= 1_000 else None
    return model, result.rods, result.contacts, result.floppy_modes, own, checking


def main(most: float) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        prove(graph=[(0, 0, 1, 1)], formal=True, out=folder)
        subprocess.run(
            ["coq_makefile", "-f", "_CoqProject", "-o", "Makefile"], cwd=name, check=True
        )
        print(f"`make` builds the library in {make(folder, 'Networks.vo', 'Checker.vo'):.0f} s.\n")
        headings = "model", "rods", "contacts", "floppy modes", "then `make`, s", "`check`, s"
        print(markdown_table(headings, []), flush=True)
        for model, count in SIZES:
            for rigid in (True, False) if count <= most else ():
                found = row(model, network(model, count, rigid), folder)
                print(markdown_table(found, []).splitlines()[0], flush=True)


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else float("inf"))
