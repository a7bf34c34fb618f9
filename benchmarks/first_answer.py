"""`analyze` with nothing compiled, as just after installing, against the same run once compiled."""

import os
from tempfile import TemporaryDirectory

from timing import run_command

from rgc_verify.support.wording import markdown_table

SAMPLES = {5: (1, 5), 100: (4, 6.25), 300: (6.7, 6.68), 600: (9.48, 6.68)}

if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        os.environ["NUMBA_CACHE_DIR"] = folder
        for rods, (size, density) in {**SAMPLES, 2000: (17.3, 6.68)}.items():
            run_command(f"generate --size {size} --density {density} --out {rods}.csv", folder)

        def times() -> list[float]:
            return [run_command(f"analyze {rods}.csv", folder)[0] for rods in SAMPLES]

        cold = times()
        run_command("analyze 2000.csv", folder)
        rows = [
            (n, f"{a:.2f}", f"{b:.2f}", f"{a / b:.1f}")
            for n, a, b in zip(SAMPLES, cold, times(), strict=True)
        ]
    print(markdown_table(("rods", "first run, s", "once compiled, s", "ratio"), rows))
