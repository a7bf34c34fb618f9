"""Whole commands as users run them, once compiled: time and peak memory."""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import run_command

from rgc_verify.support.wording import markdown_table

PREPARE = (
    "generate --size 387 --density 6.68 --out million.csv",
    "generate --size 17.3 --density 6.68 --out 2000.csv",
    "verify --max-rods 4",
    "analyze 2000.csv --method rgc3",
    "analyze 2000.csv --method pebble23",
    "motifs --max-rods 5",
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


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        writer = Path(__file__).with_name("wavy_fibres.py")
        subprocess.run([sys.executable, writer, Path(folder) / "fibres.csv"], check=True)
        for command in PREPARE:
            run_command(command, folder)
        runs = {command: run_command(command, folder) for command in COMMANDS}
    rows = [(f"`{command}`", f"{time:.2f}", memory) for command, (time, memory) in runs.items()]
    print(markdown_table(("rgc-verify", "seconds", "peak MiB"), rows))
