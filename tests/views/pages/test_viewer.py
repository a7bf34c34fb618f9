from pathlib import Path

import numpy as np
import pytest
from browser import CHROMIUM, Browser
from space_cases import cloud, hinge, result_of

from rgc_verify import analyze, generate
from rgc_verify.commands import analyze as command
from rgc_verify.views.pages import viewer

PIXELS = "canvas.toDataURL()"
STATUS = "element('status').textContent"


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    if CHROMIUM is None:
        pytest.skip("Chromium is not installed")
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.close()


@pytest.fixture
def show(chromium, tmp_path):
    path = tmp_path / "rods.html"

    def open_page(result, page=viewer.viewer_page, **size):
        path.write_text(page(result), "utf-8")
        chromium.open(path, **size)
        return chromium

    yield open_page
    assert not chromium.seen("Runtime.exceptionThrown", "Log.entryAdded")
    fetched = {event["request"]["url"] for event in chromium.seen("Network.requestWillBeSent")}
    assert fetched == {path.as_uri()}


def click_rod(page, rod):
    middle = f"[0, 1].map(k => (seen[{6 * rod} + k] + seen[{6 * rod + 3} + k]) / 2 / pixelRatio())"
    x, y = page.value(middle)
    page.mouse((x, y + page.value("canvas.offsetTop")))
    return page.value(STATUS)


def choose(page, option):
    page.value(
        f"(element('show').value = '{option}', element('show').dispatchEvent(new Event('input')))"
    )
    return page.value(STATUS)


@pytest.mark.slow
def test_mouse_touch_and_keys_turn_and_zoom(show):
    page = show(hinge())
    wheel = {"type": "mouseWheel", "x": 400, "y": 300, "deltaX": 0, "deltaY": -200}
    first = page.value(PIXELS)
    for grows, act in [
        ("azimuth", lambda: page.mouse((400, 300), (340, 300))),
        ("elevation", lambda: page.touch([(400, 300)], [(400, 360)])),
        ("azimuth", lambda: page.press("ArrowLeft")),
        ("zoom", lambda: page.call("Input.dispatchMouseEvent", **wheel)),
        ("zoom", lambda: page.touch([(350, 300), (450, 300)], [(300, 300), (500, 300)])),
        ("zoom", lambda: page.press("+")),
    ]:
        before = page.value(f"camera.{grows}")
        act()
        assert page.value(f"camera.{grows}") > before
        assert page.value(PIXELS) != first
        page.press("0")
        assert page.value(PIXELS) == first


def test_picking_and_hiding_and_names_stay_text(show):
    name = "</script><b>$title é"
    page = show(hinge(names=["a", "b", name, "d", "e", "f"], warnings=("<b>mind</b>",)))
    for component in (0, 1):
        said = f"Rod {name} is in components 0, 1. Component {component} has 3 rods."
        assert click_rod(page, 2) == said
    assert page.value("document.querySelectorAll('b').length") == 0
    assert "<b>mind</b>" in page.value("document.body.innerText")
    page.press("Escape")
    assert page.value("painter.rodAt.includes(5)")
    assert choose(page, "rigid") == "Showing 5 rods."
    assert not page.value("painter.rodAt.includes(5)")


def test_the_nearer_rod_hides_the_other(show):
    cross = [[(0.5, -1, -1), (0.5, 1, 1)], [(-0.5, -1, 1), (-0.5, 1, -1)]]
    page = show(result_of(cross, [[0, 1]]))
    for azimuth, nearer in ((0, 0), (np.pi, 1)):
        page.value(f"(Object.assign(camera, {{azimuth: {azimuth}, elevation: 0}}), repaint())")
        assert page.value("painter.rodAt[(canvas.height + 1) * canvas.width / 2]") == nearer


def test_many_rods_on_a_phone(show):
    result = cloud(100_000, 20)
    page = show(result, width=380, height=640)
    assert page.value("document.documentElement.scrollWidth") <= 380
    assert page.value("canvas.clientHeight") > 300
    first = page.value(PIXELS)
    page.touch([(200, 300)], [(260, 300)])
    assert page.value(PIXELS) != first
    assert choose(page, "large") == f"Showing {result.largest_component:,} rods."


def test_the_plane_is_moved_and_not_turned(show):
    page = show(analyze([(0, 0, 5, 0), (5, 0, 1, 2), (1, 2, 0, 0)]))
    page.mouse((400, 300), (430, 320))
    assert page.value("[camera.x, camera.y, camera.elevation]") == [30, 20, np.pi / 2]
    assert click_rod(page, 1) == "Rod 1 is in component 0. Component 0 has 3 rods."


@pytest.mark.parametrize("rods", [np.zeros((0, 2, 3)), np.ones((1, 1, 3))], ids=["none", "dot"])
def test_next_to_nothing(show, rods):
    assert show(result_of(rods, [])).value("painter.rodAt.includes(0)") == bool(len(rods))


def test_a_page_is_written_or_refused_before_the_analysis(cli, monkeypatch):
    generate(3, 6, out="in.csv")
    assert cli("analyze", "in.csv", "--plot", "a.HTML").code == 0
    assert "<title>54 rods" in Path("a.HTML").read_text()
    Path("graph.txt").write_text("0 1\n1 2\n")
    monkeypatch.setattr(command, "analyze", None)
    monkeypatch.setattr(viewer, "MAX_VIEWER_POINTS", 100)
    for file, cause in (("graph.txt", "needs coordinates"), ("in.csv", "number of points")):
        run = cli("analyze", file, "--plot", "b.html")
        assert (run.code, cause in run.err, Path("b.html").exists()) == (2, True, False)


def pixels_like(page, red, green, blue):
    """Those whose channels come in the same order as the colour's, and far apart."""
    low, middle, high = np.argsort([red, green, blue])
    like = f"k % 4 === 0 && p[k + {high}] > p[k + {middle}] && p[k + {middle}] > p[k + {low}] + 20"
    return page.value(f"painter.image.data.reduce((n, _, k, p) => n + ({like}), 0)")


@pytest.mark.slow
@pytest.mark.parametrize("dimension", [2, 3])
def test_forces_and_energies_are_shown_and_told(show, loaded, dimension):
    name = "</script><b>$title é"
    rods = np.array([[(0, k, k), (4, k, k)] for k in range(3)])[..., :dimension]
    result = loaded(rods, [4, -2], [0, 6], [name, "b", "c"], walls=(0.0, 4.0))
    page = show(result, viewer.forces_page)
    tension, compression = pixels_like(page, 213, 94, 0), pixels_like(page, 0, 114, 178)
    assert tension / compression == pytest.approx(2, rel=0.15)
    assert "compression" in page.value("element('legend').innerText")
    assert click_rod(page, 0) == (
        f"Fibre {name} holds 50% of the energy: stretch 100%. Largest tension 4."
    )
    assert click_rod(page, 1).endswith("stretch 25%, bend 75%. Largest compression 2.")
    assert click_rod(page, 2) == "Fibre c carries nothing."
    assert page.value("document.querySelectorAll('b').length") == 0
    page.press("Escape")
    choose(page, "loaded")
    assert not page.value("painter.rodAt.includes(2)")
    page.value("(element('measure').value = 'energy', chooseMeasure())")
    assert "bend: 38% of all" in page.value("element('legend').innerText")
    stretch, bend = pixels_like(page, 0, 158, 115), pixels_like(page, 123, 50, 148)
    assert stretch / bend == pytest.approx(1, rel=0.15)


@pytest.mark.slow
def test_a_page_says_that_a_load_is_free(show, loaded):
    page = show(loaded([[(0, 0), (2, 0)]], [], walls=(0.0, 2.0)), viewer.forces_page)
    assert "costs exactly nothing" in page.value(STATUS)


@pytest.mark.slow
def test_many_forces_are_rounded_to_keep_the_page_small(show, crowd):
    result = crowd(40_000, 15, 3)
    assert len(viewer.forces_page(result)) < 80 * result.rods
    page = show(result, viewer.forces_page, width=380, height=640)
    assert page.value("document.documentElement.scrollWidth") <= 380
    assert page.value("points.reduce((a, b) => Math.max(a, b))") == 1
    assert pixels_like(page, 213, 94, 0) > 1000
