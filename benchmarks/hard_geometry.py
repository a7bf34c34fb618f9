"""`analyze` on rods that floats cannot decide, or that defeat the spatial grid."""

from functools import partial
from math import sqrt

import numpy as np
from timing import seconds

from rgc_verify import analyze, generate
from rgc_verify.support.wording import markdown_table


def triangular_lattice(side: int, height: float) -> np.ndarray:
    cells = np.array(list(np.ndindex(side, side)))
    bonds = np.vstack([np.hstack([cells, cells + step]) for step in ((1, 0), (0, 1), (-1, 1))])
    return (bonds.reshape(-1, 2) @ [[1, 0], [0.5, height]]).reshape(-1, 4)


def star(rods: int) -> np.ndarray:
    angles = np.linspace(0, 3, rods)
    tips = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.hstack([tips, -tips])


def diagonals(rods: int) -> np.ndarray:
    return np.arange(rods)[:, None] * [1, 0, 1, 0] + [0, 0, 10**6, 10**6]


def square_lattice(side: int) -> np.ndarray:
    cells = np.array(list(np.ndindex(side, side)))
    return np.vstack([np.hstack([cells, cells + step]) for step in ((1, 0), (0, 1))])


CASES = {
    "random, at the threshold": generate(17.3, 6.68).ends,
    "random, on 100 x 100 pixels": np.random.default_rng(0).integers(100, size=(2000, 4)),
    "square grid": [rod for k in range(1000) for rod in ((-1, k, 1000, k), (k, -1, k, 1000))],
    "triangular lattice, 17 digits": triangular_lattice(26, sqrt(3) / 2),
    "large triangular lattice, 17 digits": triangular_lattice(141, sqrt(3) / 2),
    "all through one point, 6 digits": star(2000).round(6),
    "all through one point, 17 digits": star(1000),
    "copies of one rod": [(0, 0, 1, 1)] * 500,
    "long parallel diagonals": diagonals(20_000),
    "ten times as many": diagonals(200_000),
    "square lattice of bonds": square_lattice(200),
}

if __name__ == "__main__":
    analyze(triangular_lattice(3, 1))
    rows = []
    for name, rods in CASES.items():
        contacts = analyze(rods).contacts
        rows.append((name, len(rods), contacts, f"{seconds(analyze, rods, repeats=1):.2f}"))
    print(markdown_table(("rods", "count", "contacts", "seconds"), rows))

    cloud, lattice = generate(120, 6.68).ends, triangular_lattice(100, sqrt(3) / 2)
    rows = []
    for name, rods, tolerance in (
        *(("random, at the threshold", cloud, each) for each in (1e-6, 0.001, 0.01, 0.05)),
        ("triangular lattice, 17 digits", lattice, 0.001),
        ("random, on pixels", (20 * cloud).round(), 1),
    ):
        ratio = seconds(partial(analyze, tolerance=tolerance), rods) / seconds(analyze, rods)
        rows.append((name, len(rods), f"{tolerance:g}", f"{ratio:.2f}"))
    print("\n" + markdown_table(("rods", "count", "tolerance", "time, over that without"), rows))
