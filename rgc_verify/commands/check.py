"""The `check` command."""

import logging
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ..checking.certificate import check_certificate, load
from ..checking.core import Malformed, Refuted
from ..checking.single_file import single_file
from ..files.atomic import scratch_folder, write_text
from ..files.destinations import PathLike, check_writable, protecting
from ..support.errors import InputError
from ..support.wording import Table, Tabular, listing
from ..support.work import Progress, silent


@dataclass(frozen=True)
class CheckedCertificate:
    """The statements established, or else the reason for rejection."""

    source: str
    ok: bool
    statements: tuple[str, ...]
    reason: str | None


@dataclass(frozen=True)
class CheckResult(Tabular):
    certificates: tuple[CheckedCertificate, ...]

    @property
    def ok(self) -> bool:
        return all(each.ok for each in self.certificates)

    def to_json(self) -> dict[str, Any]:
        return {"ok": self.ok, **asdict(self)}

    def table(self) -> Table:
        return ("certificate", "result"), [
            (each.source, f"establishes {len(each.statements)} fact(s)" if each.ok else "REJECTED")
            for each in self.certificates
        ]


def _check_folder(folder: Path, progress: Progress) -> list[str]:
    from ..files.coq_folder import read_coq_folder
    from ..theorems.formal.project import check_project

    sources = read_coq_folder(folder)
    others = [path for path in sorted(folder.iterdir()) if path.name not in sources]
    for suffix, note in (
        (".json", "certificates are checked only when they are named"),
        (".v", "Coq files are not in its _CoqProject, and are not checked"),
    ):
        if names := [path.name for path in others if path.suffix == suffix]:
            logging.getLogger(__name__).info("%s: these %s: %s", folder, note, listing(names))
    with scratch_folder() as scratch:
        return check_project(sources, scratch, progress)


def check(
    *certificates: str | os.PathLike[str] | Mapping[str, Any], progress: Progress = silent
) -> CheckResult:
    """Recheck certificates, with a checker that shares no code with the prover, or with Coq.

    Parameters
    ----------
    *certificates
        Paths of JSON files, or the `certificate` of a `Claim`. A malformed one raises `InputError`.
        A folder that `prove` wrote with `formal=True` is built with Coq, which must be installed.
    progress
        Called now and then as `progress(stage, done, total)`.

    Returns
    -------
    CheckResult
        `ok` if all are true. `certificates` says what each establishes, or why it is false.

    Examples
    --------
    >>> from rgc_verify import prove
    >>> check(prove(["2d3"])["2d3"].certificate).ok
    True
    """
    if not certificates:
        raise InputError("there is no certificate to check")
    checked = []
    for number, given in enumerate(certificates, 1):
        is_file = isinstance(given, str | os.PathLike)
        source = str(given) if is_file else f"certificate {number}"
        try:
            if is_file and os.path.isdir(source):
                statements = _check_folder(Path(source), progress)
            else:
                statements = check_certificate(load(given) if is_file else given)
            checked.append(CheckedCertificate(source, True, tuple(statements), None))
        except Refuted as error:
            checked.append(CheckedCertificate(source, False, (), str(error)))
        except Malformed as error:
            raise InputError(f"{source}: {error}") from None
        except OSError as error:
            raise InputError(f"cannot read {source}: {error.strerror}") from None
    return CheckResult(tuple(checked))


def write_checker(path: PathLike, *inputs: PathLike) -> None:
    """Write the checker as one Python file. It must not replace one of the `inputs`."""
    with protecting(*inputs):
        check_writable(path, (".py",))
    write_text(path, single_file())
