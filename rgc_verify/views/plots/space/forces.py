"""Where force chains in space are drawn."""

from matplotlib.axes import Axes

from ....support.arrays import Floats, Ints
from .rods import Box, draw_box, pieces_by_depth


class Stage:
    """The `forces.Stage` of space."""

    fog = 0.45  # light enough that a far chain is not taken for a weak one
    scales_on_box = True

    def __init__(self, box: Box) -> None:
        self.box = box

    def set_up(self, ax: Axes, periodic: bool) -> None:
        draw_box(ax, self.box, margin=0.1)

    def on_page(self, points: Floats) -> Floats:
        return self.box.project(points)[..., :2]

    def in_depth(self, segments: Floats) -> tuple[Floats, Floats, Ints]:
        pieces, source = pieces_by_depth(self.box.project(segments))
        return pieces[..., :2], pieces[..., 2].mean(axis=1), source
