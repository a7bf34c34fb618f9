"""`stiffness` as a whole command, on random rods in periodic boxes.

An argument names another program to time on the first row's rods: a Python script that takes the
size, density, diameter and seed.
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
from timing import run_command, run_python

from rgc_verify.support.wording import markdown_table

SEED = 1
# Dimension, size, density, diameter and joints.
CASES = (
    (2, 100, 10, 0.01, "hinged"),
    (2, 100, 10, 0.01, "welded"),
    (2, 122, 6.7, 0.01, "hinged"),
    (2, 30, 10, 0.01, "hinged"),
    (3, 7, 16, 0.1, "hinged"),
    (3, 7, 18, 0.1, "hinged"),
    (3, 7, 18, 0.1, "welded"),
)


def unit_rods(dimension: int, size: int, density: float) -> np.ndarray:
    random, count = np.random.default_rng(SEED), round(density * size**dimension)
    centres = size * random.random((count, dimension))
    if dimension == 2:
        angles = np.pi * random.random(count)
        ways = np.column_stack([np.cos(angles), np.sin(angles)])
    else:
        ways = random.normal(size=centres.shape)
        ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    return np.hstack([centres - ways / 2, centres + ways / 2])


def timed(
    folder: Path, dimension: int, size: int, density: float, diameter: float, joints: str
) -> tuple[int, float, int]:
    rods, file = unit_rods(dimension, size, density), folder / "rods.csv"
    headings = [f"{axis}{end}" for end in "12" for axis in "xyz"[:dimension]]
    np.savetxt(file, rods, "%.17g", ",", header=",".join(headings), comments="")
    period = f" {size}" * dimension
    options = f"--diameter {diameter} --joints {joints} --period{period}"
    return len(rods), *run_command(f"stiffness {file} {options}")


def main(other: str | None) -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for warming in ((2, 30, 10, 0.01, "hinged"), (3, 5, 18, 0.1, "hinged")):
            timed(Path(folder), *warming)
        for case in CASES:
            rods, seconds, memory = timed(Path(folder), *case)
            rows.append((case[0], rods, f"{case[2]:g}", case[4], f"{seconds:.1f}", memory))
            if other and case is CASES[0]:
                theirs, their_memory = run_python([other, *map(str, (*case[1:4], SEED))])
                print(
                    f"The other program takes {theirs:.1f} s and {their_memory:,} MiB: "
                    f"{theirs / seconds:.1f} times the time of the first row, and "
                    f"{their_memory / memory:.1f} times its memory.\n",
                    flush=True,
                )
    print(markdown_table(("dimension", "rods", "density", "joints", "seconds", "peak MiB"), rows))


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else None)
