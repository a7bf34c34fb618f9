"""Whole commands as users run them, once compiled: time and peak memory."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from timing import run_command

from rgc_verify.support.wording import markdown_table

PREPARE = (
    "generate --size 387 --density 6.68 --out million.csv",
    "generate --size 17.3 --density 6.68 --out 2000.csv",
    "verify --max-rods 4",
    "analyze 2000.csv",
)
COMMANDS = (
    "--help",
    "verify",
    "motifs --max-rods 11",
    "motifs --max-rods 13",
    "analyze 2000.csv",
    *(
        f"analyze million.csv --method {name}"
        for name in ("auto", "rgc3", "rgc5", "rgc7", "rgc9", "pebble", "pebble23")
    ),
    "analyze million.csv --tolerance 0.01",
    "analyze million.csv --period 387 387",
    "analyze million.csv --plot million.png",
    "analyze fibres.csv",
    "analyze fibres.csv --tolerance 0.005",
)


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
    with TemporaryDirectory() as folder:
        write_fibres(Path(folder) / "fibres.csv")
        for command in PREPARE:
            run_command(command, folder)
        runs = {command: run_command(command, folder) for command in COMMANDS}
    rows = [(f"`{command}`", f"{time:.2f}", memory) for command, (time, memory) in runs.items()]
    print(markdown_table(("rgc-verify", "seconds", "peak MiB"), rows))
