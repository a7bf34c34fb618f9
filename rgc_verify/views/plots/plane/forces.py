"""Where force chains in the plane are drawn."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from ....support.arrays import Floats, Ints
from ..space.rods import Box

_MARGIN = 0.17  # for the arrows


class Stage:
    """The `forces.Stage` of the plane."""

    fog = 0.0
    scales_on_box = False

    def __init__(self, box: Box) -> None:
        # Axes cannot show huge or tiny numbers, nor a small network far from the origin.
        self.rescaled = not max(1e-100, 1e-9 * np.abs(box.centre).max()) < box.unit < 1e100
        self.box = Box(np.zeros(3), 1, box.half) if self.rescaled else box

    def set_up(self, ax: Axes, periodic: bool) -> None:
        half = self.box.half[:2]
        low, high = self.on_page(np.outer([-1, 1], half + _MARGIN))
        ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
        ax.tick_params(labelsize=8)
        ax.spines[["top", "right"]].set_visible(False)
        ax.spines[:].set_color("#BBBBBB")
        if periodic:
            corners = self.on_page(half * [(-1, -1), (1, -1), (1, 1), (-1, 1)])
            outline = PolyCollection([corners], fc="none", ec="#777777", lw=0.6, zorder=0.5)
            ax.add_collection(outline, autolim=False)
        if self.rescaled:
            ax.set_xlabel("shifted and rescaled")

    def on_page(self, points: Floats) -> Floats:
        return self.box.centre[:2] + self.box.unit * points[..., :2]

    def in_depth(self, segments: Floats) -> tuple[Floats, Floats, Ints]:
        return self.on_page(segments), np.ones(len(segments)), np.arange(len(segments))
