from dataclasses import replace

import numpy as np
import pytest
from matplotlib.collections import LineCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from rgc_verify import InputError, stiffness
from rgc_verify.model.stiffness import Quantity
from rgc_verify.views.plots import canvas
from rgc_verify.views.plots.chains import COMPRESSION, TENSION, Chains, wrapped
from rgc_verify.views.plots.forces import forces_figure, plot_forces

BARS = np.array([[(0, k), (4, k)] for k in range(4)], float)
WALLS = (0.0, 4.0)


def drawn(result, **options):
    ax = Figure().add_subplot()
    assert plot_forces(result, ax, **options) is ax
    return ax


def legend_of(ax):
    legend = ax.get_legend()
    pairs = zip(legend.get_texts(), legend.legend_handles, strict=True)
    return {text.get_text(): key for text, key in pairs}


def bold_lines(ax):
    """The colour and the width of each level line, by its height."""
    lines = [each for each in ax.collections if isinstance(each, LineCollection)][-1]
    styles = zip(lines.get_paths(), lines.get_colors(), lines.get_linewidths(), strict=True)
    return {
        round(y): (to_hex(colour).upper(), width)
        for path, colour, width in styles
        for y in path.vertices[::3, 1]
    }


def test_widths_are_forces_as_the_legend_says(loaded):
    ax = drawn(loaded(BARS, [8, -2, 0.1], walls=WALLS))
    keys = legend_of(ax)
    assert bold_lines(ax) == {
        0: (TENSION, pytest.approx(keys["8"].get_linewidth())),
        1: (COMPRESSION, pytest.approx(keys["2"].get_linewidth())),
    }
    assert keys["8"].get_linewidth() == pytest.approx(4 * keys["2"].get_linewidth())
    assert (keys["tension"].get_color(), keys["compression"].get_color()) == (TENSION, COMPRESSION)
    assert {"pale: under 1", "carries nothing", "fixed wall", "moved wall"} <= set(keys)
    assert ax.get_title().startswith("4 rods, hinged, between walls, under a unit shift x\n")


def test_a_load_of_any_size_is_named(loaded):
    result = loaded(BARS, [1], periods=(4.0, 4.0), load=np.array([0.01, -0.02, 0]))
    assert "periodic, under the strain 0.01 xx - 0.02 yy\n" in drawn(result).get_title()


def test_energy_is_coloured_by_its_largest_part(loaded):
    ax = drawn(loaded(BARS, [4, 1], [0, 1.5], walls=WALLS), show="energy")
    keys = legend_of(ax)
    assert bold_lines(ax) == {
        0: (keys["stretch: 85% of all"].get_color(), pytest.approx(keys["8"].get_linewidth())),
        1: (keys["bend: 15% of all"].get_color(), pytest.approx(keys["2"].get_linewidth())),
    }


def test_rounding_is_not_drawn_as_a_force(loaded):
    ax = drawn(loaded(BARS[:1], [1e-17], 1.0, walls=WALLS))
    assert "no force along it" in legend_of(ax)
    assert "tension" not in legend_of(ax)
    assert "(stretch: 0% of the energy)" in ax.get_title()


def test_one_outlier_does_not_thin_the_rest(loaded):
    rods = [[(0, k), (4, k)] for k in range(200)]
    measure = Chains(loaded(rods, [1000] + [1] * 199, walls=WALLS)).force()
    assert measure.width_keys[0].text == "1 to 1000"
    assert (measure.strengths == 1).all()


@pytest.mark.slow
def test_zero_is_told_from_a_result_in_doubt(loaded):
    free = loaded(BARS, [], walls=WALLS)
    assert "exactly nothing" in drawn(free).get_title()
    assert len(forces_figure(free).axes) == 1
    unsure = drawn(replace(free, energy=Quantity(0.0, 1e-20))).get_title()
    assert "below its numerical error" in unsure
    assert "exactly" not in unsure
    assert "accuracy" in drawn(loaded(BARS, [1], walls=WALLS, relative_error=0.1)).get_title()


@pytest.mark.parametrize("half", [(1, 0.3, 0.5), (0, 0.4, 0)])
def test_wrapping_keeps_every_point(half):
    segments, half = np.random.default_rng(1).uniform(-3, 3, (50, 2, 3)), np.array(half)
    pieces, source = wrapped(segments, half)
    assert (np.abs(pieces) <= np.where(half, half, 3) + 1e-8).all()
    for number, (start, stop) in enumerate(segments):
        own = pieces[source == number]
        ends = np.vstack([start, *own, stop])
        jumps = (ends[1::2] - ends[::2]) / np.where(half, 2 * half, 1e-3)
        assert np.allclose(jumps, np.round(jumps) * (half > 0), atol=1e-4)
        assert np.allclose((own[:, 1] - own[:, 0]).sum(axis=0), stop - start)


def test_a_rod_in_a_face_of_the_box_stays_whole():
    rod = np.array([[(-1, -1 - 1e-15, 0), (1, -1 + 1e-15, 0)]])
    assert np.allclose(wrapped(rod, np.array([1, 1, 0]))[0], rod)


@pytest.mark.parametrize("origin", [0, -2])
def test_the_box_lies_where_the_fibres_are(loaded, origin):
    box = Chains(loaded(BARS + origin, [], periods=(4.0, 4.0))).box
    assert (box.centre.tolist(), box.unit) == ([origin + 2, origin + 2, 0], 2)


def test_arrows_follow_the_load(loaded):
    shear = Chains(loaded(BARS, [], periods=(4.0, 4.0), load=np.array([0, 0, 1.0])))
    for tail, head in shear.arrows():
        assert np.array_equal(np.sign(head - tail)[:2], np.sign(tail)[1::-1])
        assert min(np.abs(tail).max(), np.abs(head).max()) == pytest.approx(1)
    pushed = Chains(loaded(BARS, [], walls=(3.0, 0.0), wall_axis=1, load=np.array([0, -1.0])))
    tails, heads = pushed.arrows().swapaxes(0, 1) * pushed.box.unit + pushed.box.centre
    assert np.allclose(tails[:, 1], 0)
    assert (heads[:, 1] < 0).all()


def test_names_are_not_mathematics(loaded):
    ax = drawn(loaded(BARS[:2], [1], names=[r"$\bad$", "a\nb"], walls=WALLS))
    names = [text for text in ax.texts if text.get_text()]
    assert [(t.get_text(), t.get_parse_math()) for t in names] == [
        (r"$\bad$", False),
        ("a?b", False),
    ]


def test_what_cannot_be_drawn_is_refused(loaded):
    result = loaded(BARS, [1], walls=WALLS)
    with pytest.raises(InputError, match="'force' or 'energy'"):
        drawn(result, show="stress")
    with pytest.raises(InputError, match="ordinary axes"):
        plot_forces(result, Figure().add_subplot(projection="3d"))
    with pytest.raises(InputError, match="plot_components"):
        drawn(result.geometry)


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize(("scale", "shift", "count"), [(1e-120, 0, 4), (1, 1e12, 4), (1, 0, 0)])
def test_awkward_rods_are_drawn(loaded, dimension, scale, shift, count):
    rods = np.pad(BARS, ((0, 0), (0, 0), (0, dimension - 2)))[:count] * scale + shift
    ax = drawn(loaded(rods, [1] * count, walls=(shift, shift + 4 * scale)))
    assert 2 < np.ptp(ax.get_xlim()) < 6


@pytest.mark.slow
@pytest.mark.parametrize(("dimension", "side"), [(2, 70), (3, 15)])
def test_many_rods_make_a_small_file_with_all_its_legend(crowd, tmp_path, dimension, side):
    figure = forces_figure(crowd(50_000, side, dimension))
    canvas.save(figure, tmp_path / "many.svg", dpi=60)
    assert (tmp_path / "many.svg").stat().st_size < 4e6
    figure.draw_without_rendering()
    for ax in figure.axes:
        assert all(figure.bbox.contains(*c) for c in ax.get_legend().get_window_extent().corners())


@pytest.mark.slow
def test_a_solved_rod_stretches_or_bends_between_the_walls():
    options = {"diameter": 0.1, "walls": (0, 2), "joints": "welded"}
    pulled = stiffness([(-1, 0, 3, 0)], load="x", **options)
    assert {"tension", "3.93e-3"} <= set(legend_of(drawn(pulled)))  # EA / L
    chains = Chains(pulled)
    assert np.allclose(chains.pieces[0, :, 0], [wall[0, 0] for wall in chains.walls])
    sheared = stiffness([(-1, 0, 3, 0)], load="y", **options)
    assert "no force along it" in legend_of(drawn(sheared))
    assert {"bend: 100% of all", "1.84e-6"} <= set(legend_of(drawn(sheared, show="energy")))
