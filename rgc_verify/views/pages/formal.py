"""The page beside the Coq files: what they claim, how to build them, and the bodies' names."""

from ...support.wording import markdown_table, markdown_text
from ...theorems.formal.coverage import Covered
from ...theorems.formal.project import Project, theorems_in, theorems_in_words
from ...theorems.formal.words import in_words

_BUILDING = (
    "Nothing here is checked until Coq has built it. `rgc-verify check DIR` does that, and says "
    "what was proved. Without rgc-verify, run this in the folder, with Coq 8.16:\n\n"
    "```sh\ncoq_makefile -f _CoqProject -o Makefile && make\n```\n\n"
    "[Definitions.v](Definitions.v) says what the theorems mean. This page is no part of the proof."
)


def _about_network(network: Covered) -> list[str]:
    parts = [
        "## Your network",
        f"**Claim.** {in_words(network.statement)}",
        "[Network.v](Network.v) states it, and [Answer.v](Answer.v) proves it.",
        *(f"Note: {note}." for note in network.notes),
    ]
    rows = [(str(body), markdown_text(name)) for body, name in enumerate(network.names)]
    if all(body == name for body, name in rows):
        return [*parts, "Bodies are numbered from 0, as in your input."]
    return [*parts, markdown_table(("body in Coq", "its name"), rows)]


def formal_page(project: Project) -> str:
    parts = ["# Proofs in Coq", _BUILDING]
    if project.network:
        parts += _about_network(project.network)
    if theorems := theorems_in(project.sources):
        parts += [
            "## The paper's theorems",
            "Their further words are defined in [PaperDefinitions.v](PaperDefinitions.v).",
            "\n".join(f"- {markdown_text(words)}" for words in theorems_in_words(theorems)),
        ]
    return "\n\n".join(parts) + "\n"
