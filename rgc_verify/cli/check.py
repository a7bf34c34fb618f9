"""`rgc-verify check`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit

from .options import Json
from .output import print_json, print_table, say, working


def check(
    certificates: Annotated[list[Path], Argument(help="JSON files from prove.")],
    as_json: Json = False,
) -> None:
    """Recheck certificates, and print what they establish."""
    with working(as_json):
        from ..commands import check as command

        result = command.check(*certificates)
    if as_json:
        print_json(result.to_json())
    else:
        for each in result.certificates:
            say(
                f"{each.source} establishes:"
                if each.ok
                else f"{each.source} is REJECTED: {each.reason}"
            )
            say("".join(f"- {statement}\n" for statement in each.statements))
        print_table(result.table())
    raise Exit(not result.ok)
