"""For a release: record the library's digests, and store a sample of the format if it is new."""

from pathlib import Path

from rgc_verify import prove
from rgc_verify.theorems.formal import library, writer

ROOT = Path(__file__).parents[2]
FLAG = [(0, 0, 4, 0), (4, 0, 1, 3), (1, 3, 0, 0), (1, 3, 2.5, 7)]

if __name__ == "__main__":
    record = Path(library.__file__).with_name(library.RELEASED)
    lines = record.read_text("utf-8").splitlines()
    lines += [library.digest_line(name, text) for name, text in library.library().items()]
    record.write_text("".join(f"{line}\n" for line in dict.fromkeys(lines)), "utf-8")
    sample = ROOT / f"tests/stored/formal-v{writer.VERSION}"
    if not sample.exists():
        prove(graph=FLAG, formal=True, out=sample)
        for other in sample.glob("network.*"):
            other.unlink()
