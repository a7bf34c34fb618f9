"""The proofs as Markdown pages that read well on GitHub, with their certificates."""

import re
from collections.abc import Sequence
from pathlib import Path

import sympy

from ...files.atomic import write_text
from ...files.destinations import check_writable
from ...model.paper import CITATION
from ...support.wording import markdown_table, markdown_text
from ...theorems.claim import Claim, certificate_text
from ...theorems.formal.paper import (
    COVERAGE,
    Theorem,
    definitions_for,
    statement_of,
    theorems_of,
)
from ..plots.canvas import save
from ..plots.sketches import sketch_figure

_MAX_PRINTED_TERMS = 30
_MAX_THEOREMS_IN_FRONT = 7
_COQ_WORDS = (
    "Bodies count from 0. `rigid` means infinitesimally rigid, and `motif n pins` is `n` bodies in "
    "the plane with a pin `(i, j, p)` between bodies `i` and `j` at the point `p`. These words are "
    "defined in `Definitions.v`, and any others here."
)
_NOTATION = (
    r"Point $p_k$ is $(x_k, y_k)$: the pins first, then any spare labels. $\Delta_{i,j} = "
    r"p_i - p_j$. "
    r"A matrix is shown with one column for each point, so $I$ is the $2 \times 2$ identity. "
    r"$[i\,j\,k]$ is twice the signed area of three points, and $C$ is the determinant "
    r"of the lines "
    r"$p_1p_2$, $p_3p_4$ and $p_5p_6$."
)


def _display(latex: str) -> str:
    return f"```math\n{latex}\n```"


def _polynomial(claim: Claim, name: str) -> str:
    if name in claim.short_forms:
        return f"**{name}**\n\n{_display(claim.short_forms[name])}"
    value = claim.polynomials[name]
    terms = sum(len(part.args) for part in sympy.preorder_traversal(value) if part.is_Add)
    if terms > _MAX_PRINTED_TERMS:
        return (
            f"**{markdown_text(name)}**: {terms} terms in its factors, listed in the certificate."
        )
    return f"**{markdown_text(name)}**\n\n{_display(sympy.latex(value))}"


def _coq(text: str) -> str:
    return f"```coq\n{text}\n```"


def _statements(theorems: Sequence[Theorem]) -> list[str]:
    return [f"{markdown_text(each.words)}\n\n{_coq(statement_of(each))}" for each in theorems]


def _with_definitions(theorems: Sequence[Theorem], shown: Sequence[Theorem]) -> list[str]:
    definitions = "\n\n".join(definitions_for(theorems))
    return [_COQ_WORDS, *([_coq(definitions)] if definitions else []), *_statements(shown)]


def _how_to_run_coq(names: str = "") -> str:
    return (
        f"Writing this page did not run Coq: `rgc-verify prove {names}--formal --out DIR` writes "
        "the proofs, and `rgc-verify check DIR` has Coq check them."
    )


def _coverage(name: str) -> str:
    proved, left_out = COVERAGE[name]
    return f"The Coq proofs cover {proved}." + (left_out and f" They do not cover {left_out}.")


def _coq_sections(name: str, heading: str) -> tuple[list[str], list[str]]:
    """What goes beside the written statement, and what is too long to go before the page's end."""
    theorems = theorems_of(name)
    if not theorems:
        return [], []
    count = len(theorems) if len(theorems) <= _MAX_THEOREMS_IN_FRONT else 3
    front = [
        f"{heading} Stated in Coq",
        f"{_coverage(name)} {_how_to_run_coq(f'{name} ')}",
        *_with_definitions(theorems, theorems[:count]),
    ]
    if not (rest := theorems[count:]):
        return front, []
    front.append(f"The other {len(rest)} statements are at the end.")
    return front, [f"{heading} Stated in Coq, continued", *_statements(rest)]


def corrections_of(claim: Claim) -> list[str]:
    return [
        f"**Corrected statement.** {statement}\n\n**Counterexample.** {counterexample}"
        for statement, counterexample in claim.corrections
    ]


def claim_body(claim: Claim, figure: str, heading: str = "##") -> str:
    """All of a claim's page below its title. `figure` is the Markdown for its picture."""
    in_coq, more_in_coq = _coq_sections(claim.name, heading)
    parts = [
        f"**Claim.** {claim.statement}",
        f"**Verdict: {claim.verdict}.**",
        *corrections_of(claim),
        *(f"Note: {markdown_text(note)}." for note in claim.notes),
        figure,
        *in_coq,
    ]
    steps = [
        (text, "yes" if passed else "**NO**", strength) for text, passed, strength in claim.steps
    ]
    parts += [
        f"{heading} Checked by this program",
        markdown_table(("step", "passed", "strength"), steps),
    ]
    if claim.argument:
        parts += [f"{heading} Written argument (not machine-checked)", claim.argument.strip()]
    shown = {
        name.removesuffix(", by points"): m for name, m in claim.matrices.items() if "," in name
    }
    if shown:
        parts += [f"{heading} Matrices", _NOTATION]
        parts += [
            f"**{name}**\n\n{_display(sympy.latex(m, mat_str='matrix'))}"
            for name, m in shown.items()
        ]
    if claim.polynomials:
        parts += [
            f"{heading} Formulas",
            *(_polynomial(claim, name) for name in claim.polynomials),
        ]
    if claim.cases:
        parts += [f"{heading} Cases", markdown_table(*claim.cases)]
    return "\n\n".join(filter(None, parts + more_in_coq))


def _for_github(page: str) -> str:
    """GitHub applies Markdown's escapes inside plain dollars, but not inside backticks."""
    return re.sub(r"\$([^$\n]+)\$", r"$`\1`$", page) + "\n"


def _extent_in_coq(name: str) -> str:
    if name not in COVERAGE:
        return "no"
    proved, left_out = COVERAGE[name]
    return f"in part: {proved}; not {left_out}" if left_out else f"yes: {proved}"


def _index(claims: Sequence[Claim]) -> str:
    rows = [
        (
            f"[{c.title}]({c.name}.md)",
            c.verdict,
            f"[{c.name}.json]({c.name}.json)" if c.certificate else None,
            _extent_in_coq(c.name),
        )
        for c in claims
    ]
    return "\n\n".join(
        [
            "# Proofs",
            f"The mathematical claims of {CITATION}, and then ours about rods in space. Each "
            "verdict is computed. The "
            "[corrections](corrections.md) are also collected on one page.",
            markdown_table(("claim", "verdict", "certificate", "proof in Coq"), rows),
            "The last column says what has a proof for the Coq proof assistant, and each page "
            "shows those statements beside the written one. To rely on them you need to trust "
            "only Coq and the definitions, which [examples](coq-examples.md) try in both "
            f"directions. {_how_to_run_coq()}",
            "The verdicts and the certificates do not use Coq. "
            "`rgc-verify prove --out DIR` writes this folder, and `rgc-verify check DIR/*.json` "
            "rechecks it "
            "with a checker that shares no code with the prover. Each page keeps what this "
            "program checked "
            "apart from the written argument. A step is *proved* (exact arithmetic, for "
            "all values), "
            "*checked exhaustively* (to the size stated) or *sampled*. A claim with no "
            "certificate rests "
            "on sympy and on the engines. A few identities and ranks are tested at random points, "
            "where a false one passes with probability below $2^{-110}$.",
        ]
    )


def _corrections_page(claims: Sequence[Claim]) -> str:
    parts = [
        "# Corrections to the paper",
        f"These concern {CITATION}. One is a slip in a definition. The others are about special "
        "positions, which random rods take with probability zero; they matter for rods that are "
        "drawn, traced or laid on a lattice. The paper's generic theorems, its algorithm and its "
        "percolation results are not affected.",
    ]
    for claim in (claim for claim in claims if claim.corrections):
        parts += [
            f"## [{claim.title}]({claim.name}.md)",
            f"**The paper's claim.** {claim.statement}",
        ]
        parts += [*corrections_of(claim), f"![{claim.title}]({claim.name}.svg)"]
        parts += _coq_sections(claim.name, "###")[0]
    return "\n\n".join(parts)


def _examples_page() -> str:
    examples = theorems_of(None)
    parts = [
        "# The definitions for Coq, tried on examples",
        "A theorem is worth only as much as its definitions. The statements here show that they "
        "agree with each other, and that each can hold and can fail. They are proved directly, "
        f"without the checker that proves a user's network. {_how_to_run_coq()}",
        *_with_definitions(examples, examples),
    ]
    return "\n\n".join(parts)


def check_proof_files(folder: Path, names: Sequence[str]) -> None:
    """Refuse before the work, and before some of the files are replaced."""
    for name in names:
        for suffix in (".svg", ".json", ".md"):
            check_writable(folder / f"{name}{suffix}")


def write_proofs(folder: Path, claims: Sequence[Claim], with_index: bool) -> None:
    for claim in claims:
        picture = link = ""
        if claim.sketches:
            save(sketch_figure(claim.sketches), folder / f"{claim.name}.svg")
            picture = f"![{claim.title}]({claim.name}.svg)"
        if claim.certificate:
            write_text(folder / f"{claim.name}.json", certificate_text(claim.certificate))
            link = f"\n\nCertificate: [{claim.name}.json]({claim.name}.json)."
        page = f"# {claim.title}\n\n{claim_body(claim, picture)}{link}"
        write_text(folder / f"{claim.name}.md", _for_github(page))
    if with_index:
        write_text(folder / "README.md", _for_github(_index(claims)))
        write_text(folder / "corrections.md", _for_github(_corrections_page(claims)))
        write_text(folder / "coq-examples.md", _for_github(_examples_page()))
