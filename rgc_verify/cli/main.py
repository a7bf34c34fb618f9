"""The entry point. Commands import their heavy libraries only when they run."""

import atexit
import gc
import os
import re
import sys
from typing import Annotated

import typer

from ..support.version import __version__
from . import (
    analyze,
    check,
    crosscheck,
    fit,
    generate,
    graphlets,
    motifs,
    percolate,
    prove,
    stiffness,
    verify,
)
from .options import SectionedCommand
from .output import printing, show_log
from .supervisor import owe_json, supervise

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
for _command in (
    verify.verify,
    analyze.analyze,
    stiffness.stiffness,
    prove.prove,
    check.check,
    graphlets.graphlets,
    motifs.motifs,
    crosscheck.crosscheck,
    generate.generate,
    percolate.percolate,
    fit.fit,
):
    _has_many_options = _command in (analyze.analyze, stiffness.stiffness, prove.prove)
    app.command(cls=SectionedCommand if _has_many_options else None)(_command)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"rgc-verify {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """Rigidity of rod networks. Exit 0: all holds. 1: a check failed. 2: bad input or usage."""


_NUMBER = re.compile(r"[-+]?[\d.]+([eE][-+]?\d+|/\d+)?")


def spread_values(arguments: list[str]) -> list[str]:
    """Turn "--size 40 60" into "--size 40 --size 60", the only form that typer takes."""
    if arguments[:1] != ["percolate"]:
        return arguments
    spread: list[str] = []
    option = ""
    for argument in arguments:
        if argument.startswith("--") or argument == "-h":
            option = argument.partition("=")[0]
        elif option in percolate.MANY_VALUED and spread[-1] != option:
            spread.append(option)
        spread.append(argument)
    return spread


def join_periods(arguments: list[str]) -> list[str]:
    """--period takes two numbers, or in space three. The third travels with the second."""
    joined = list(arguments)
    for place, argument in enumerate(arguments):
        second = place + 1 + (argument == "--period")
        third = joined[second + 1 : second + 2]
        if (
            argument.partition("=")[0] == "--period"
            and third
            and _NUMBER.fullmatch(third[0])
            and not os.path.exists(third[0])
        ):
            joined[second : second + 2] = [" ".join(joined[second : second + 2])]
            break
    return joined


def main(arguments: list[str] | None = None) -> None:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(
            errors="backslashreplace"
        )  # names may not fit the console's encoding
    if arguments is None:
        owe_json("--json" in sys.argv)
        supervise()
        # Loading numba makes a great many objects; scanning them again and again is slow.
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)
    show_log()
    with printing():  # for the help and the version
        given = sys.argv[1:] if arguments is None else arguments
        app(spread_values(join_periods(given)), prog_name="rgc-verify")
