"""Proofs in Coq: time against size, for 17-digit coordinates. An argument caps the rods."""

import itertools
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from timing import run_command

from rgc_verify import Fibres, InputError, analyze, generate, prove
from rgc_verify.model.fibres import as_fibres
from rgc_verify.support.wording import markdown_table

SIZES = (10, 100, 300, 1_000, 3_000)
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
    options = MODELS[model][0]
    result, start = analyze(fibres, **options), time.perf_counter()
    known = model, result.rods, result.contacts, result.floppy_modes
    try:
        prove(graph=fibres, formal=True, out=folder, **options)
    except InputError as error:
        return *known, f"refused: {error}", None, None, None, None
    writing = time.perf_counter() - start
    subprocess.run(["coq_makefile", "-f", "_CoqProject", "-o", "Makefile"], cwd=folder, check=True)
    library = make(folder, "Networks.vo", "Checker.vo")
    own = make(folder)
    checking, memory = run_command(f"check {folder}")
    return *known, *(f"{each:.1f}" for each in (writing, library + own, own, checking)), memory


def main(most: float) -> None:
    headings = "model", "rods", "contacts", "floppy modes", "`prove`, s", "`make`, s"
    print(markdown_table((*headings, "of which the network", "`check`, s", "peak MiB"), []))
    for model in MODELS:
        for count in (count for count in SIZES if count <= most):
            for rigid in (True, False):
                with tempfile.TemporaryDirectory() as folder:
                    found = row(model, network(model, count, rigid), Path(folder))
                print(markdown_table(found, []).splitlines()[0], flush=True)


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else max(SIZES))
