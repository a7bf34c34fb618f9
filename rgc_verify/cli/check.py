"""`rgc-verify check`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, BadParameter, Exit, Option

from .options import Json
from .output import note, print_json, print_table, say, working


def check(
    certificates: Annotated[
        list[Path] | None, Argument(help="JSON files from prove, or folders from prove --formal.")
    ] = None,
    write_checker: Annotated[
        Path | None,
        Option(metavar="OUT.py", help="Write the checker as one file, which needs only Python."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Recheck certificates or proofs in Coq, and print what they establish."""
    if not (certificates or write_checker):
        raise BadParameter("Missing argument: give certificates, or --write-checker")
    with working(as_json) as progress:
        from ..commands import check as command

        if write_checker:
            command.write_checker(write_checker, *certificates or ())
            note(f"wrote the checker; run it as: python {write_checker} CERTIFICATE")
        result = command.CheckResult(())
        if certificates:
            result = command.check(*certificates, progress=progress)
    if as_json:
        print_json(result.to_json())
    elif certificates:
        for each in result.certificates:
            say(
                f"{each.source} establishes:"
                if each.ok
                else f"{each.source} is REJECTED: {each.reason}"
            )
            say("".join(f"- {statement}\n" for statement in each.statements))
        print_table(result.table())
    raise Exit(not result.ok)
