"""Print the tables of materials.md and stiffness.md from the trials; with a folder, draw too."""

import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from rgc_verify import fit
from rgc_verify.files.run_store import read_run
from rgc_verify.geometry.volumes import excluded_volume
from rgc_verify.model.rod_models import rod_model
from rgc_verify.percolation.fitting.curves import with_error
from rgc_verify.support.wording import markdown_table

DATA = Path(__file__).parent
ASPECTS = (5, 10, 20, 50, 100)
MAXWELL = {"straight": 10 / 3, "curved": 4}
SHAPES = rod_model(3).shapes
SLENDER = {"straight": 2.738, "curved": 3.414}  # from benchmarks/space_checks.py
MODULI = {"plane": ["large-sizes"], "space": ["space/curved-periodic", "space/thick-periodic"]}


@cache
def fits(run: str) -> tuple[Any, ...]:
    return fit(DATA / run).fits


def in_space(shape: str, boundary: str, method: str, aspect: int) -> Any:
    found = fits(f"space/{shape}-{boundary}")
    return next(each for each in found if (each.method, each.material.aspect) == (method, aspect))


def shown(estimate: Any, name: str, digits: int = 4) -> str:
    value, (low, high) = getattr(estimate, name), getattr(estimate, f"{name}_interval")
    return f"{value:#.{digits}g} ({low:#.{digits}g} to {high:#.{digits}g})"


@cache
def paired(shape: str, method: str, aspect: int) -> tuple[int, float, float, float]:
    """The size; the mean contacts; and their excess over rank on the same rods, with its error."""
    rows = read_run(DATA / f"space/{shape}-periodic").rows.values()
    rows = {(r.method, r.size, r.trial): r for r in rows if r.material.aspect == aspect}
    own = [row for row in rows.values() if row.method == method]
    excess = np.array([row.rods / rows["rank", row.size, row.trial].rods - 1 for row in own])
    contacts = np.mean([row.density for row in own]) * excluded_volume(own[0].material)
    return own[0].size, contacts, excess.mean(), 1.96 * excess.std(ddof=1) / len(own) ** 0.5


@cache
def trials(run: str) -> dict[tuple[Any, ...], Any]:
    rows = read_run(DATA / "space" / run).rows.values()
    return {(row.method, row.material.aspect, row.size, row.trial): row for row in rows}


def thick_over_welded(aspect: int) -> str:
    """On the same rods, in the largest box that both have."""
    thick, welded = trials("thick-periodic"), trials("straight-periodic")
    both = [
        key[1:] for key in thick if key[:2] == ("pebble", aspect) and ("rank", *key[1:]) in welded
    ]
    size = max(key[1] for key in both)
    both = [key for key in both if key[1] == size]
    excess = np.array([thick["pebble", *key].rods / welded["rank", *key].rods - 1 for key in both])
    error = 1.96 * excess.std(ddof=1) / len(excess) ** 0.5
    return f"{excess.mean():+.2%} ±{100 * error:.2f}, at L = {size}"


def thick_tables() -> Iterator[str]:
    yield markdown_table(
        ("aspect", "z, thick", "volume fraction", "z, welded", "thick over welded"),
        [
            (
                aspect,
                f"**{shown(found, 'mean_contacts')}**",
                shown(found, "volume_fraction"),
                shown(in_space("straight", "periodic", "rank", aspect).estimate, "mean_contacts"),
                thick_over_welded(aspect),
            )
            for aspect in ASPECTS
            for found in [in_space("thick", "periodic", "pebble", aspect).estimate]
        ],
    )
    growths = []
    for each in sorted(fits("space/thick-periodic"), key=lambda each: each.method == "contact"):
        found, largest = each.estimate, each.points[-1]
        rods = found.density * each.material.volume(largest.size)
        low, high = found.last_gain_interval
        growths.append(
            (
                f"`{each.method}`",
                f"{each.material.aspect:g}",
                f"{each.points[0].size}-{largest.size}",
                f"{rods / 1e6:.2f}",
                found.transition,
                shown(found, "share_slope", 2),
                f"{found.last_gain:.0%} ({low:.0%} to {high:.0%})",
                shown(found, "nu", 3) if found.nu else "-",
            )
        )
    headings = "method", "aspect", "L", "million rods", "growth", "slope", "gain", "nu"
    yield markdown_table(headings, growths)


def tables() -> Iterator[str]:
    thresholds, errors = [], []
    for shape in SHAPES:
        for aspect in ASPECTS:
            box, walls = (in_space(shape, b, "rank", aspect) for b in ("periodic", "walls"))
            found = box.estimate
            thresholds.append(
                (
                    shape,
                    aspect,
                    f"**{shown(found, 'mean_contacts')}**",
                    shown(found, "volume_fraction"),
                    shown(walls.estimate, "mean_contacts"),
                    f"{box.points[0].size}-{box.points[-1].size}",
                    f"{found.transition} ({found.share_slope:.2f}; {found.last_gain:.0%})",
                )
            )
            both = [paired(shape, method, aspect) for method in ("pebble", "rgc7")]
            shares = (f"{mean:+.1%} ±{100 * error:.1f}" for _, _, mean, error in both)
            errors.append((shape, aspect, both[0][0], *shares))
    headings = "shape", "aspect", "mean contacts z", "volume fraction", "z, with walls", "L"
    yield markdown_table((*headings, "growth (slope; gain)"), thresholds)
    yield markdown_table(
        ("shape", "aspect", "L", "`pebble` over `rank`", "`rgc7` over `rank`"), errors
    )
    yield from thick_tables()
    contact = [in_space("straight", "periodic", "contact", aspect).estimate for aspect in ASPECTS]
    yield markdown_table(
        ("aspect", "mean contacts z", "volume fraction"),
        [
            (aspect, shown(each, "mean_contacts"), shown(each, "volume_fraction", 3))
            for aspect, each in zip(ASPECTS, contact, strict=True)
        ],
    )
    rows: dict[tuple[Any, ...], list[str]] = {}
    for run in ("across", "along"):
        for each in fits(f"materials/{run}"):
            material, (low, high) = each.material, each.estimate.density_interval
            label = (material.label or "plain rods") + ", walls along" * (run == "along")
            row = rows.setdefault((material.variant[::-1], run), [label])
            row.append(f"{each.estimate.density:.3f} ±{(high - low) / 2:.3f}")
    yield markdown_table(("material", "`pebble`", "`contact`"), [rows[key] for key in sorted(rows)])


@cache
def moduli(run: str) -> Any:
    return fit(DATA / "moduli" / run, thresholds=[DATA / each for each in MODULI.get(run, ())])


def _crossing(crossings: Any) -> str:
    size, density = crossings[-1]
    return f"{density.shown()}, L = {size}"


def _take_off(found: Any) -> dict[str, str]:
    known = {each.name: f"{each.density:.2f}" for each in found.thresholds}
    return {
        "threshold of contact": known["contact"],
        "half of the welded samples are stiff": _crossing(found.onsets["welded"]),
        "threshold of rigidity": known["rigidity"],
        "half of the hinged samples are stiff": _crossing(found.onsets["hinged"]),
        "hinged G is a tenth of welded": _crossing(found.tenths),
    }


def _exponent(found: Any) -> dict[str, str]:
    critical, last = found.at_threshold, found.slopes[-1]
    return {
        "L": ", ".join(str(mean.size) for mean in critical),
        "trials": ", ".join(str(mean.trials) for mean in critical),
        "stiff share": ", ".join(f"{mean.stiff[0] / mean.trials:.2f}" for mean in critical),
        "f between neighbouring sizes": ", ".join(
            with_error(*slope.f, 1) for slope in found.local_slopes
        ),
        "f / nu": found.f_over_nu.shown(),
        "**f**": f"**{found.f.shown()}**",
        f"its error from {', '.join(found.errors)}": ", ".join(
            f"{error:.2f}" for error in found.errors.values()
        ),
        "f with a term in 1 / L": last.f.shown(),
        "f from the collapse": found.collapse.shown(),
        "slope above the threshold": found.above.shown() if found.above else "-",
    }


def moduli_tables() -> Iterator[str]:
    both = [moduli(run).fits[0] for run in MODULI]
    headings = "the plane, diameter 0.01", "space, aspect 10"
    plane, space = map(_take_off, both)
    rows = [(name, plane[name], space[name]) for name in plane]
    for diameter in (0.001, 0.05):
        tenth = _crossing(moduli(f"diameter-{diameter}").fits[0].tenths)
        rows.append((f"the same at diameter {diameter}", tenth, "-"))
    yield markdown_table(("density", *headings), rows)
    plane, space = (_exponent(each.exponent) for each in both)
    rows = [(name, plane[name], space[name]) for name in plane]
    yield markdown_table(("hinged, at the threshold", *headings), rows)


def draw(folder: Path) -> None:
    from rgc_verify.views.plots.canvas import INK, OTHERS, new_figure, save
    from rgc_verify.views.plots.fit_figures import draw_thresholds
    from rgc_verify.views.plots.moduli import exponent_figure, moduli_figure

    plane, space = (moduli(run).fits[0] for run in MODULI)
    save(moduli_figure(plane), folder / "plane-moduli.png", dpi=100)
    save(moduli_figure(space), folder / "space-moduli.png", dpi=100)
    save(exponent_figure(plane, plane.exponent), folder / "plane-exponent.png", dpi=100)
    figure = new_figure(9.4, 4.4)
    for shape, ax in zip(SHAPES, figure.subplots(1, 2, sharey=True), strict=True):
        kinds = (shape, "rank"), ("straight", "contact")
        found = [in_space(s, "periodic", method, a) for s, method in kinds for a in ASPECTS]
        draw_thresholds(found, "aspect", ax)
        for method, marker, colour in (("pebble", "x", OTHERS[1]), ("rgc7", "^:", OTHERS[2])):
            contacts = [paired(shape, method, aspect)[1] for aspect in ASPECTS]
            ax.plot(ASPECTS, contacts, marker, color=colour, label=f"{method}, in a small box")
        ax.axhline(MAXWELL[shape], color=INK, linewidth=1, linestyle="--", label="Maxwell's count")
        ax.axhline(SLENDER[shape], color=INK, linewidth=1, linestyle=":", label="slender limit")
        ax.set(title=shape, ylim=(1, 5.8))
        ax.label_outer()
    figure.axes[0].legend(fontsize=8, frameon=False, ncols=2)
    save(figure, folder / "space-thresholds.png", dpi=100)
    figure = new_figure(10.5, 3.6)
    for name, ax in zip(("spread", "alignment", "waviness"), figure.subplots(1, 3), strict=True):
        draw_thresholds(fits("materials/across"), name, ax)
        ax.legend(fontsize=8, frameon=False)
    save(figure, folder / "material-thresholds.png", dpi=100)


if __name__ == "__main__":
    print(*tables(), *moduli_tables(), sep="\n\n")
    if sys.argv[1:]:
        draw(Path(sys.argv[1]))
