"""What a user's program can depend on, as data. `python tests/helpers/surface.py` prints it."""

import contextlib
import dataclasses
import inspect
import io
import json
import tempfile
from pathlib import Path

import typer

import rgc_verify
from rgc_verify.cli.main import app, main

JSON_RUNS = (
    "generate --size 3 --density 6 --out rods.csv",
    "analyze rods.csv --method rgc3 --trace",
    "analyze rods.csv --softness",
    "prove 2d3 --graph rods.csv --out proofs",
    "check proofs/2d3.json",
    "stiffness rods.csv --diameter 0.1 --walls 1 2 --joints welded",
    "stiffness rods.csv --diameter 0.1 --period 3 3 --joints welded",
    "percolate --moduli --diameter 0.1 --size 3 --trials 2 --density 7",
    "graphlets --max-rods 4",
    "motifs --max-rods 5",
    "crosscheck --engine networkx:connected_components --max-rods 3",
    "percolate --size 5 --trials 2 --density 6",
    "percolate --size 6 12 24 --trials 40 --out run",
    "fit run --resamples 100",
    "generate --size 3 --density 9 --dimension 3 --aspect 5 --out space.csv",
    "analyze space.csv",
    "percolate --like space.csv --size 3 --trials 2 --method contact",
    "percolate --size 3 --trials 2 --dimension 3 --aspect 5 --density 4",
    "percolate --size 3 4 5 --trials 10 --dimension 3 --aspect 5 --method contact --out space",
    "fit space",
    "graphlets --max-rods 4 --dimension 3",
    "motifs --max-rods 3 --dimension 3",
    "verify --max-rods 3",
    "analyze missing.csv",
)


def _parameters(function):
    def default(value):
        return "<function>" if inspect.isfunction(value) else repr(value)

    return [
        f"{each.name} {each.kind.name}"
        + ("" if each.default is each.empty else f" = {default(each.default)}")
        for each in inspect.signature(function).parameters.values()
    ]


def _classes():
    """The public classes, and those of their fields."""
    waiting, found = [getattr(rgc_verify, name) for name in rgc_verify.__all__], {}
    while waiting:
        each = waiting.pop()
        waiting += getattr(each, "__args__", ())
        ours = isinstance(each, type) and each.__module__.startswith("rgc_verify")
        if ours and found.setdefault(each.__name__, each) is each:
            for base in each.__mro__:
                waiting += inspect.get_annotations(base).values()
    return found


def _members(kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    names = {*dir(kind), *(field.name for field in fields)} - {*dir(Exception), *dir(tuple)}
    bases = [f"is {base.__name__}" for base in kind.__mro__[1:] if issubclass(base, Exception)]
    return sorted(name for name in names if not name.startswith("_")) + bases


def signatures():
    found = {}
    for name in rgc_verify.__all__:
        value = getattr(rgc_verify, name)
        if inspect.isfunction(value) or dataclasses.is_dataclass(value):
            found[name] = _parameters(value)
        for key, member in inspect.getmembers(value) if isinstance(value, type) else ():
            if key[0] != "_" and (inspect.isfunction(member) or inspect.ismethod(member)):
                found[f"{name}.{key}"] = _parameters(member)
    return found


def flags():
    def described(each):
        spelt = "ARGUMENT" if each.param_type_name == "argument" else each.opts[0]
        usage = "required" if each.required else f"default {each.default}"
        return " ".join([spelt, *each.secondary_opts, f"x{each.nargs}", usage])

    commands = typer.main.get_command(app).commands
    return {name: sorted(map(described, command.params)) for name, command in commands.items()}


def _key_paths(data, above=""):
    if isinstance(data, list):
        return {path for item in data for path in _key_paths(item, above)}
    items = data.items() if isinstance(data, dict) else ()
    return {p for key, value in items for p in {above + key, *_key_paths(value, f"{above}{key}.")}}


def json_keys():
    found = {}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(Path(folder)):
        for line in JSON_RUNS:
            with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
                main([*line.split(), "--json"])
            found[line] = sorted(_key_paths(json.loads(out.getvalue())))
    return found


def names():
    members = {name: _members(kind) for name, kind in sorted(_classes().items())}
    return {"rgc_verify": sorted(rgc_verify.__all__), **members}


if __name__ == "__main__":
    parts = (names, signatures, flags, json_keys)
    print(json.dumps({part.__name__: part() for part in parts}, indent=1))
