"""Animations of the compression steps and of a floppy motion."""

from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.animation import FuncAnimation, PillowWriter
from matplotlib.axes import Axes

from ..files.atomic import PathLike, replacing
from ..geometry.segments import chords_of, segments_of
from ..model.fibres import Fibres
from ..model.partition import connected_labels
from ..model.results import Analysis
from ..support.arrays import Floats, Ints, for_kernel
from ..support.errors import InputError, require_range
from ..support.limits import MAX_ANIMATED_RODS
from .canvas import axes_or_new, frame
from .components import Strokes, colour_numbers, rod_lines, strokes_of

_COMPRESSION_FRAMES, _MOTION_FRAMES = 40, 24
_Scene = Callable[[int], tuple[Floats, Ints, str]]


def _strokes(result: Analysis) -> Strokes:
    if result.geometry is None:
        raise InputError("an animation needs rods with coordinates")
    require_range("for an animation, the number of rods", result.rods, 1, MAX_ANIMATED_RODS)
    return strokes_of(result.geometry)


def _animate(
    ax: Axes | None, strokes: Strokes, scene: _Scene, frames: list[int], pause: int
) -> FuncAnimation:
    axes = axes_or_new(ax)
    frame(axes, strokes.ends, margin=0.14)

    def draw(number: int) -> list[Axes]:
        for lines in list(axes.collections):
            lines.remove()
        moved, labels, title = scene(number)
        axes.add_collection(
            rod_lines(moved, colour_numbers(labels)[strokes.owners], len(labels)), autolim=False
        )
        axes.set_title(title, fontsize=10, parse_math=False)
        return [axes]

    figure: Any = axes.figure
    return FuncAnimation(figure, draw, frames, interval=pause)


def animate_compression(result: Analysis, ax: Axes | None = None) -> FuncAnimation:
    """Show the bodies grow, from a result made with `trace=True`. A frame may hold many steps."""
    strokes, steps = _strokes(result), result.trace
    if steps is None:
        raise InputError("this needs the result of an RGC method with trace=True")
    marks = np.linspace(0, len(steps), min(len(steps), _COMPRESSION_FRAMES) + 1).round().astype(int)

    def scene(number: int) -> tuple[Floats, Ints, str]:
        done = marks[number]
        joined = [(bodies[0], body) for _, bodies in steps[:done] for body in bodies[1:]]
        fired = Counter(step.motif.name for step in steps[marks[max(number - 1, 0)] : done])
        motifs = ", ".join(f"{name} x{times}" for name, times in fired.most_common(4))
        labels = connected_labels(result.rods, for_kernel(joined).reshape(-1, 2))
        return (
            strokes.ends,
            labels,
            f"step {done:,} of {len(steps):,}" + f": {motifs}" * bool(motifs),
        )

    return _animate(ax, strokes, scene, [*range(len(marks)), *[len(marks) - 1] * 3], 500)


def _at_every_point(fibres: Fibres, velocities: Floats) -> Floats:
    """The velocities of each segment's ends, from those of its fibre's chord."""
    segments, owners = segments_of(fibres)
    chords, moves = chords_of(fibres).ends.view(complex), velocities.copy().view(complex)
    span = np.diff(chords)
    spin = np.diff(moves) / np.where(span == 0, np.inf, span)
    arms = segments.ends.view(complex) - chords[owners, :1]
    return (moves[owners, :1] + spin[owners] * arms).view(float)


def animate_motion(
    result: Analysis, ax: Axes | None = None, mode: int | None = None
) -> FuncAnimation:
    """Swing the rods along one floppy mode, or a blend of all. The result needs `motions=True`.

    The motion is infinitesimal and is drawn enlarged, so rods appear to stretch a little.
    """
    strokes = _strokes(result)
    if result.motions is None:
        raise InputError("this needs a result made with motions=True")
    if len(result.motions) == 0:
        raise InputError("the network is rigid, so there is no motion to show")
    if mode is None:
        velocity = np.tensordot(np.cos(np.arange(len(result.motions))), result.motions, 1)
    else:
        require_range("the mode", mode, 0, len(result.motions) - 1)
        velocity = result.motions[mode]
    ends, owners, _ = strokes
    if isinstance(result.geometry, Fibres):
        velocity = _at_every_point(result.geometry, velocity)
    lengths = np.bincount(owners, np.hypot(*(ends[:, 2:] - ends[:, :2]).T))
    reach = 0.15 * np.median(lengths) / (np.abs(velocity).max() or 1)

    def scene(number: int) -> tuple[Floats, Ints, str]:
        swing = np.sin(2 * np.pi * number / _MOTION_FRAMES)
        return ends + reach * swing * velocity, result.labels, "an infinitesimal motion, enlarged"

    return _animate(ax, strokes, scene, list(range(_MOTION_FRAMES)), 80)


def save_gif(animation: FuncAnimation, path: PathLike, frames_a_second: int) -> None:
    with replacing(path) as scratch:
        animation.save(scratch, writer=PillowWriter(frames_a_second), dpi=90)
