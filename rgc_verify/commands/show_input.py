"""`analyze --show-input`: how a file was understood."""

from collections.abc import Hashable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from ..analysis.inputs import chosen_network
from ..files.interface import ALL_FRAMES, ReadOptions
from ..files.reading import named, network_in, read_contents
from ..files.tables.to_network import choose_frame
from ..model.fibres import Fibres
from ..model.inputs import rod_count
from ..model.members import Members
from ..model.network import ContactNetwork
from ..model.results import shapes_in_words
from ..model.rod_models import rod_model
from ..rod_models.interface import assembly_class
from ..support.wording import Table, Tabular, listing


@dataclass(frozen=True)
class InputSummary(Tabular):
    """The counts and the extent are those of `frame`."""

    layout: str
    columns: Mapping[str, str]
    frames: tuple[Hashable, ...]
    frame: Hashable | None
    rods: int
    points: int | None
    contacts: int | None
    dimension: int | None
    extent: dict[str, tuple[float, float]]
    warnings: tuple[str, ...]
    shapes: dict[str, int] | None = None  # in space, as `analyze` would count them
    nodes: int | None = None
    junctions: str | None = None

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def table(self) -> Table:
        rows = {
            **{f"role of {column}": role for column, role in self.columns.items()},
            "frames": listing(self.frames) or None,
            "counted in frame": None if self.frame is None else str(self.frame),
            "rods or fibres": self.rods,
            "shapes": shapes_in_words(self.shapes),
            "nodes": self.nodes,
            "junctions": None if self.nodes is None else self.junctions,
            "points": self.points,
            "contacts": self.contacts,
            "dimension": self.dimension,
            **{name: f"{low:g} to {high:g}" for name, (low, high) in self.extent.items()},
        }
        return ("layout", self.layout), [row for row in rows.items() if row[1] is not None]


def show_input(file: str, reading: ReadOptions, **options: Any) -> InputSummary:
    """Of the first frame, unless one is named.

    `options` are those of `chosen_network`. They bear on the shapes and the warnings.
    """
    contents = read_contents(file, reading)
    with named(file):
        place = 0 if reading.frame in (None, ALL_FRAMES) else choose_frame(contents, reading.frame)
        network = network_in(contents, place)
    contacts, points, columns = None, None, {}
    if isinstance(network, ContactNetwork):
        contacts = len(network.contacts)
    else:
        points = network.points if isinstance(network, Fibres) else network.ends.reshape(-1, 2)
        columns = dict(zip("xyz", points.T, strict=False))
    if not isinstance(network, ContactNetwork) and network.diameters is not None:
        columns["diameter"] = network.diameters
    (taken, dimension), shape = chosen_network(network, **options), options.get("shape")
    counting = assembly_class(rod_model(dimension, shape))
    taken, shapes = counting.with_shapes(taken, options.get("tolerance", 0), shape)
    return InputSummary(
        contents.layout,
        dict(contents.roles),
        tuple(contents.frames),
        contents.frames[place] if contents.frames else None,
        rod_count(network),
        None if points is None else len(points),
        contacts,
        None if points is None else points.shape[1],
        {name: (float(v.min()), float(v.max())) for name, v in columns.items() if len(v)},
        taken.warnings,
        shapes,
        network.node_count if isinstance(network, Members) else None,
        None if points is None else "nodes" if isinstance(taken, Members) else "touching",
    )
