"""The options that several commands share."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import asdict, fields
from functools import wraps
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from ..files.interface import OF_NODES, ReadOptions, flag_of
from ..support.errors import InputError
from .output import working

READING = tuple(each.name for each in fields(ReadOptions))

# The sections of `--help`, in their order. Options that name none come last.
CONTACTS, QUESTIONS = "How rods touch", "What to find out"
OUTPUTS, FILE = "Files to write", "Reading the file (only if it is misread or refused)"
MEMBERS, _OTHER = "Nodes and members", "Other options"
BEAMS, LOADING = "The fibres as beams", "How to load them"


class SectionedCommand(TyperCommand):
    """Groups the help by `rich_help_panel`, which typer ignores when it prints plain text."""

    def format_options(self, ctx: Any, formatter: Any) -> None:
        titles = ("Arguments", BEAMS, LOADING, CONTACTS, MEMBERS, QUESTIONS, OUTPUTS, FILE, _OTHER)
        sections: dict[str, list[tuple[str, str]]] = {title: [] for title in titles}
        for each in self.get_params(ctx):
            usual = "Arguments" if each.param_type_name == "argument" else _OTHER
            if record := each.get_help_record(ctx):
                sections[getattr(each, "rich_help_panel", None) or usual].append(record)
        for title, records in sections.items():
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)


def option_in(section: str, help: str, *flags: str, metavar: str | None = None) -> Any:
    return typer.Option(*flags, help=help, metavar=metavar, rich_help_panel=section)


def output_option(help: str) -> Any:
    return option_in(OUTPUTS, help, metavar="FILE")


Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Bends = Annotated[
    str, option_in(CONTACTS, "A fibre is one body (stiff), or a chain of rods (hinged).")
]
Dimension = Annotated[
    int | None, option_in(CONTACTS, "2 or 3.  [default: by the coordinates; else 2]")
]
Shape = Annotated[
    str | None, option_in(CONTACTS, "In space, take rods as straight, thick or curved.")
]
Diameter = Annotated[
    str | None,
    option_in(CONTACTS, "In space, rods touch when their axes are this near.", metavar="D"),
]
Tolerance = Annotated[
    str, option_in(CONTACTS, "Gaps up to this distance count as contacts.", metavar="T")
]
Junctions = Annotated[
    str | None,
    option_in(
        MEMBERS,
        "Members join only at shared nodes, or wherever they are touching.  "
        "[default: nodes for bars between nodes; else touching]",
        metavar="nodes|touching",
    ),
]
Join = Annotated[
    str | None,
    option_in(
        MEMBERS, "Branches that meet and turn by at most this are one fibre.", metavar="DEGREES"
    ),
]
Period = Annotated[
    tuple[str, str] | None,
    option_in(CONTACTS, "A periodic box; 0 leaves a direction open.", metavar="X Y [Z]"),
]
Walls = Annotated[
    tuple[str, str] | None,
    option_in(QUESTIONS, "Does one rigid component join walls at A and B?", metavar="A B"),
]
WallAxis = Annotated[str, option_in(QUESTIONS, "The axis of A and B: x, y or z.")]
ShowInput = Annotated[
    bool, option_in(FILE, "Print how the file was understood, and stop.", "--show-input")
]
Young = Annotated[str, option_in(BEAMS, "Young's modulus of the fibres.", metavar="E")]
Poisson = Annotated[
    str | None,
    option_in(BEAMS, "Their Poisson's ratio, for twist in space.  [default: 0.3]", metavar="NU"),
]
Seed = Annotated[int, typer.Option(help="Seed of all that is random.")]
Digits = Annotated[int, typer.Option(help="Digits of the high-precision rank.")]
Workers = Annotated[int | None, typer.Option(help="Cores to use.  [default: all cores]")]
PreciseAll = Annotated[
    bool, typer.Option("--precise-all", help="High-precision rank on every graphlet (slow).")
]


def given_flags(context: typer.Context, *names: str) -> list[str]:
    """The flags that were typed, of the parameters with these names; also with default values."""
    return [
        each.opts[0]
        for each in context.command.params
        if each.name in names
        and getattr(context.get_parameter_source(each.name), "name", None) == "COMMANDLINE"
    ]


def refuse_flags(context: typer.Context, names: Iterable[str], reason: str) -> None:
    if flags := given_flags(context, *names):
        raise InputError(f"{', '.join(flags)} cannot apply {reason}")


def periods_in(period: tuple[str, str] | None) -> list[str] | None:
    """A third period arrives joined to the second."""
    return None if period is None else " ".join(period).split()


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Offer each field of `ReadOptions` as a flag, and pass them to `command` as `reading`."""
    flags = []
    for each in fields(ReadOptions):
        is_switch = each.type == bool | None
        flag = f"--{each.name}/--no-{each.name}" if is_switch else flag_of(each.name)
        option = option_in(
            MEMBERS if each.name in ("nodes", *OF_NODES) else FILE, each.metadata["help"], flag
        )
        flags.append(
            inspect.Parameter(
                each.name,
                inspect.Parameter.KEYWORD_ONLY,
                default=each.default,
                annotation=Annotated[each.type, option],
            )
        )

    @wraps(command)
    def run(**values: Any) -> None:
        given = {flag.name: values.pop(flag.name) for flag in flags}
        with working(values["as_json"]):
            reading = ReadOptions(**given)
        command(**values, reading=reading)

    parameters = []
    for parameter in inspect.signature(command).parameters.values():
        parameters += flags if parameter.name == "reading" else [parameter]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    return run


# The materials of `generate` and `percolate`.
ASPECT = "In space: a rod's length over its diameter."
SPREAD = "Standard deviation of log-normal lengths, whose mean is 1."
ALIGNMENT = "Order parameter: 0 is isotropic, and 1 parallel."
WAVINESS = "Degrees through which each fibre turns, as a circular arc."
ThrownDimension = Annotated[
    int | None, typer.Option(help="2 or 3.  [default: 2, or that of --like]")
]
ThrownShape = Annotated[
    str | None,
    typer.Option(help="In space: straight, curved or thick.  [default: straight unless bent]"),
]
Boundary = Annotated[str, typer.Option(help="In space: walls, or periodic all round.")]
WallSide = Annotated[str, typer.Option(help="The walls stand across the alignment, or along it.")]
Like = Annotated[
    str | None, typer.Option(metavar="FILE", help="Throw copies of the fibres in this file.")
]
LikeDiameter = Annotated[str | None, typer.Option(help="Of the fibres of --like, in its units.")]
LikeJunctions = Annotated[
    str | None,
    typer.Option(
        help="Thrown copies of --like join wherever they are touching.", metavar="touching"
    ),
]
LikePeriod = Annotated[
    tuple[str, str] | None,
    typer.Option(help="The periodic box that the fibres of --like are in.", metavar="X Y [Z]"),
]


def require_alignment(context: typer.Context) -> None:
    if not given_flags(context, "alignment", "like"):
        refuse_flags(context, ["walls"], "without --alignment or --like, to be along or across")


def read_like(
    context: typer.Context, file: str | None, reading: ReadOptions, junctions: str | None
) -> Any:
    if junctions not in (None, "touching"):
        raise InputError("thrown fibres share no nodes, so --junctions can only be touching here")
    if file is None:
        if given_flags(context, *READING, "junctions"):
            raise InputError("the options for reading a file need --like")
        return None
    from ..files.reading import read_network

    return read_network(file, **asdict(reading))
