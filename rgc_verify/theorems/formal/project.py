"""A set of Coq files that builds by itself: put one together, and check one."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...checking.core import Refuted
from ...support.errors import InputError, LimitError
from ...support.work import Progress
from . import build, paper
from .hints import hints_for
from .library import LOGICAL_NAME, Sources, is_released, library, required_by, with_required
from .limits import MAX_FILE_BYTES
from .reader import Unrecognised, read_network_sources
from .words import in_words
from .writer import ANSWER, NEEDED_BY_NETWORKS, NETWORK_FILES, network_sources

if TYPE_CHECKING:
    from ..certify.network import Question
    from .coverage import Covered

_ASSUMPTIONS = "AssumptionsOfAll.v"


class Project(NamedTuple):
    sources: Sources
    network: "Covered | None"


def theorems_in(names: Iterable[str]) -> list[paper.Theorem]:
    """Those of the paper that these files state."""
    return [theorem for theorem in paper.THEOREMS if theorem.file in names]


def theorems_in_words(theorems: Sequence[paper.Theorem]) -> list[str]:
    """The last theorem of a claim also says what Coq leaves out of that claim."""
    said, last_of = [], {theorem.claim: theorem for theorem in theorems}
    for theorem in theorems:
        words = f"{theorem.words} (Theorem {theorem.name}, in {theorem.file}.)"
        if (
            (claim := theorem.claim)
            and theorem is last_of[claim]
            and paper.COVERAGE[claim].left_out
        ):
            words += f" Of the claim {claim}, Coq does not check {paper.COVERAGE[claim].left_out}."
        said.append(words)
    return said


def _files_of(claims: Sequence[str] | None) -> list[str]:
    if claims is None:
        return list(paper.FILES)
    known = paper.COVERAGE
    if lacking := [name for name in claims if name.lower() not in known]:
        raise InputError(
            f"there is no proof in Coq of the claim {lacking[0]!r}, only of {', '.join(known)}"
        )
    return [theorem.file for name in claims for theorem in paper.theorems_of(name.lower())]


def project_for(
    claims: Sequence[str] | None,
    question: "Question | None",
    check_names: Callable[[Iterable[str]], None],
    progress: Progress,
) -> Project:
    """For these claims, or with None for all, and for any network.

    `check_names` is told of the files that may be written, before any long work.
    """
    from .coverage import covered

    wanted = _files_of(claims)
    if question is None:
        check_names(sources := with_required(wanted, library()))
        return Project(sources, None)
    check_names([*with_required([*wanted, *NEEDED_BY_NETWORKS], library()), *NETWORK_FILES])
    network = covered(*question)
    progress("hints for Coq", 0, 1)
    own = network_sources(network.statement, hints_for(network.statement, network.pairs))
    progress("hints for Coq", 1, 1)
    if max(map(len, own.values())) > MAX_FILE_BYTES:
        raise LimitError(f"the hints for Coq would be over {MAX_FILE_BYTES >> 20} MiB")
    return Project(with_required([*wanted, ANSWER], {**library(), **own}), network)


def _require_recognised(sources: Sources) -> None:
    for name, text in sources.items():
        if name not in NETWORK_FILES and not is_released(name, text):
            raise Unrecognised(name, "it was edited, or comes from a later release")
    needed = [name for text in sources.values() for name in required_by(text)]
    if not sources.keys().isdisjoint(NETWORK_FILES):
        needed += NETWORK_FILES
    if missing := [name for name in needed if name not in sources]:
        raise Refuted(f"{missing[0]} is needed, and _CoqProject does not list it")


def _asking_for_assumptions(theorems: Sequence[paper.Theorem]) -> str:
    """Once for all, since Coq then reads the proofs about the reals only once."""
    modules = " ".join(dict.fromkeys(Path(theorem.file).stem for theorem in theorems))
    proofs = "".join(f", @{Path(theorem.file).stem}.{theorem.name}" for theorem in theorems)
    return (
        f"From {LOGICAL_NAME} Require {modules}.\n"
        f"Definition theorems := (I{proofs}).\nPrint Assumptions theorems.\n"
    )


def _build(own: Sources, last: Sequence[str], folder: Path, progress: Progress) -> None:
    """Each of the `last` files ends by printing what its theorems assume."""
    try:
        printed = build.compile_all(folder, with_required(last, {**library(), **own}), progress)
    except build.CoqError as error:
        if error.name in NETWORK_FILES:
            raise Refuted(
                f"Coq does not accept {error.name}: the claim is false, or the hints do not show it"
                f" ({error})"
            ) from None
        raise InputError(
            f"this Coq cannot build {error.name}, which was written for Coq 8.16: {error}"
        ) from None
    for name in last:
        found = build.assumptions_in(printed[name])
        if len(found) != 1:
            raise InputError(f"this Coq did not say, as Coq 8.16 does, what {name} assumes")
        if further := found[0] - build.AXIOMS_OF_THE_REALS:
            raise Refuted(f"the proof assumes {', '.join(sorted(further))}")


def check_project(sources: Sources, folder: Path, progress: Progress) -> list[str]:
    """Build in an empty folder, and say what is proved. Raises Refuted if Coq does not agree.

    None of the given text is compiled. The library is this release's, and a network's files are
    written afresh from the numbers in them. So the words are those of what Coq checked.
    """
    _require_recognised(sources)
    own, last, statements = dict[str, str](), list[str](), list[str]()
    if ANSWER in sources:
        statement, hints = read_network_sources(sources)
        own |= network_sources(statement, hints)
        last.append(ANSWER)
        statements.append(in_words(statement))
    if theorems := theorems_in(sources):
        own[_ASSUMPTIONS] = _asking_for_assumptions(theorems)
        last.append(_ASSUMPTIONS)
        statements += theorems_in_words(theorems)
    if not statements:
        raise Refuted("its _CoqProject lists no file with a theorem")
    build.find_coq()
    _build(own, last, folder, progress)
    return statements
