"""Write fibres for commands.py. In that process, their memory would count as each command's."""

import sys
from pathlib import Path

import numpy as np


def write_fibres(path: Path, fibres: int = 100_000, points: int = 20, density: float = 7.5) -> None:
    """Wavy fibres of about unit length, one point a row."""
    random = np.random.default_rng(0)
    angles = random.uniform(0, 2 * np.pi, (fibres, 1))
    angles = angles + random.normal(0, 0.3, (fibres, points)).cumsum(axis=1)
    walks = np.stack([np.cos(angles), np.sin(angles)], axis=2).cumsum(axis=1) / (points - 1)
    walks += random.uniform(0, (fibres / density) ** 0.5, (fibres, 1, 2))
    rows = np.column_stack([np.repeat(np.arange(fibres), points), walks.reshape(-1, 2)])
    np.savetxt(path, rows, "%d,%.17g,%.17g", header="id,x,y", comments="")


if __name__ == "__main__":
    write_fibres(Path(sys.argv[1]))
