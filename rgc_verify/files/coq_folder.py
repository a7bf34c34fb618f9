"""A folder of Coq files with its `_CoqProject`. Files that are not ours are never touched."""

import logging
import re
from collections.abc import Iterable
from pathlib import Path

from ..checking.core import Malformed, Refuted
from ..support.errors import InputError
from ..theorems.formal.library import LOGICAL_NAME, Sources, is_released, library
from ..theorems.formal.limits import MAX_FILE_BYTES
from ..theorems.formal.writer import MARK, NETWORK, NETWORK_FILES, VERSION
from .atomic import write_text
from .destinations import check_writable

PROJECT, PAGE = "_CoqProject", "formal.md"
_HEADING = re.compile(rf"(?:#|\(\*|<!--) {MARK}, version (\d{{1,9}})\.")
_NAME = re.compile(r"[A-Za-z]\w{0,99}\.v", re.ASCII)
_PRODUCTS = ("{}.vo", "{}.vos", "{}.vok", "{}.glob", ".{}.aux")


def _project_text(names: Iterable[str]) -> str:
    return "\n".join([f"# {MARK}, version {VERSION}.", f"-Q . {LOGICAL_NAME}", *names, ""])


def _text(path: Path) -> str:
    """Empty for anything but a regular file of a size that we write."""
    if not path.is_file() or path.stat().st_size > MAX_FILE_BYTES:
        return ""
    return path.read_text("utf-8", errors="replace")


def _listed(project: str) -> list[str]:
    return [line for line in project.splitlines() if _NAME.fullmatch(line)]


def _ours(folder: Path) -> set[str]:
    """The files that an earlier run wrote, even if they were edited since."""
    project = _text(folder / PROJECT)
    listed = _listed(project) if _HEADING.match(project) else []
    marked = (PROJECT, PAGE, *NETWORK_FILES)
    return {
        *(name for name in marked if _HEADING.match(_text(folder / name))),
        *(name for name in listed if name in library() or name in NETWORK_FILES),
        *(name for name in listed if is_released(name, _text(folder / name))),
    }


def check_coq_folder(folder: Path, names: Iterable[str]) -> None:
    """Refuse, before the work, to replace a file that is the user's own."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file; expected a folder")
    if not folder.exists():
        return
    ours = _ours(folder)
    for path in (folder / name for name in (PROJECT, PAGE, *names)):
        check_writable(path)
        if path.exists() and path.name not in ours and not is_released(path.name, _text(path)):
            raise InputError(
                f"{path} was not written by rgc-verify, and would be replaced; move it, or choose "
                "another folder"
            )


def _remove(folder: Path, names: Iterable[str]) -> None:
    for name in names:
        built = [each.format(name[:-2]) for each in _PRODUCTS] if name.endswith(".v") else []
        for each in (name, *built):
            (folder / each).unlink(missing_ok=True)


def write_coq_folder(folder: Path, sources: Sources, page: str) -> None:
    """In place of all that an earlier run wrote. Files that stay the same need no new build."""
    texts = {**sources, PAGE: f"<!-- {MARK}, version {VERSION}. -->\n{page}"}
    _remove(folder, [n for n in _ours(folder) - {PROJECT} if _text(folder / n) != texts.get(n)])
    for name, text in {PROJECT: _project_text(sources), **texts}.items():
        if _text(folder / name) != text:
            write_text(folder / name, text)


def remove_stale_network(folder: Path) -> None:
    """For a folder that is given another network, and no proof in Coq."""
    if NETWORK in (ours := _ours(folder)):
        _remove(folder, ours)
        logging.getLogger(__name__).warning(
            "%s: the Coq files of an earlier network are removed; --formal writes new ones", folder
        )


def read_coq_folder(folder: Path) -> dict[str, str]:
    """The files that `_CoqProject` lists. No other file is used, such as a Makefile or a .vo."""
    project = _text(folder / PROJECT)
    if not (heading := _HEADING.match(project)):
        raise Malformed(
            f"this folder has no {PROJECT} from `prove --formal`. To check certificates, name "
            "their JSON files"
        )
    if int(heading[1]) != VERSION:
        raise Malformed(f"its format is version {heading[1]}, and this release reads {VERSION}")
    names = list(dict.fromkeys(_listed(project)))
    if project != _project_text(names):
        raise Refuted(f"{PROJECT} is not as rgc-verify writes it")
    for name in NETWORK_FILES:
        if name not in names and _HEADING.match(_text(folder / name)):
            raise Refuted(f"{PROJECT} does not list {name}")
    sources = {name: _text(folder / name) for name in names}
    if missing := [name for name, text in sources.items() if not text]:
        raise Refuted(f"{missing[0]} is missing, empty or over {MAX_FILE_BYTES >> 20} MiB")
    return sources
