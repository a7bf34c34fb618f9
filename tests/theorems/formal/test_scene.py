"""Scenes in Python and in Coq give the same bars, and those are the contacts of the analysis."""

import random
import re
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import combinations

import pytest
from flint import fmpq, fmpq_mat

from rgc_verify.geometry.domain import Domain
from rgc_verify.geometry.plane.framework import build_framework
from rgc_verify.geometry.space.bars import exact_joints
from rgc_verify.geometry.space.exact import cross
from rgc_verify.geometry.space.framework import build_space_framework
from rgc_verify.model.fibres import Fibres
from rgc_verify.theorems.formal.build import AXIOMS_OF_THE_REALS, assumptions_in
from rgc_verify.theorems.formal.scene import Scene
from rgc_verify.theorems.formal.statement import Statement

SCENES = {
    ("touching", True): "plane_scene",
    ("touching", False): "space_scene",
    ("members", True): "plane_members_scene",
    ("members", False): "space_members_scene",
    ("thick", False): "thick_scene",
}
# Printing is slow, so Coq compares the bars itself, and names the pairs that differ.
COMPARE = """
From RGC Require Import Networks.
Open Scope Z_scope.
Definition integers b := flat_map (fun v => [zx v; zy v; zz v]) [force b; moment b].
Definition differences attempt unit (expected : list (N * N * list Z)) := match attempt with
  | None => None
  | Some sc => Some (Zpos (scale sc) - unit, flat_map (fun '(a, b) =>
      let is_pair '(i, j, _) := ((i =? number a) && (j =? number b))%N in
      let wanted := flat_map snd (filter is_pair expected) in
      if (number b <=? number a)%N then [] else match contact sc a b with
      | Some bars => if list_eq_dec Z.eq_dec (flat_map integers bars) wanted then []
                     else [(Z.of_N (number a), Z.of_N (number b))]
      | None => [(-1, -1)] end) (list_prod (bodies sc) (bodies sc))) end.
"""


def stated(kind, fibres, diameters=None, only=None):
    fibres = tuple(tuple(tuple(map(Fraction, point)) for point in fibre) for fibre in fibres)
    diameters = diameters and tuple(map(Fraction, diameters))
    return Statement(kind, len(fibres[0][0]) == 2, fibres, diameters, only, 0, ())


def on_a_grid(seed, kind, planar, count=14, most_points=4):
    """So few places that every special position occurs."""
    chance, fibres = random.Random(seed), []
    sides = [4, 3] if planar else chance.sample([4, 2, 2], 3)
    step = chance.choice([1, Fraction(1, 2), Fraction(3, 10)])
    for _ in range(count):
        points, wanted = [], 2 if kind == "thick" else chance.randint(2, most_points)
        while len(points) < wanted:
            point = [step * (chance.randrange(side) - 1) for side in sides]
            if points and chance.random() < 0.4:
                axis = sides.index(4)
                point = [*points[-1][:axis], point[axis], *points[-1][axis + 1 :]]
            if points[-1:] != [point]:
                points.append(point)
        fibres.append(points)
    diameters = [step * chance.choice([0, 0, 1, 1, 2]) for _ in fibres]
    return stated(kind, fibres, diameters if kind == "thick" else None)


def thrown(seed, kind, planar, count):
    chance = random.Random(seed)
    numbers = [[repr(chance.random()) for _ in range(4 if planar else 6)] for _ in range(count)]
    fibres = [[row[: len(row) // 2], row[len(row) // 2 :]] for row in numbers]
    return stated(kind, fibres, ["0.15"] * count if kind == "thick" else None)


def at_the_edge(excess):
    """Side by side, crossed, end to side and end to end, each 5 from the first rod."""
    near, far = Fraction(1, 3), 10**6 + Fraction(1, 7)
    rods = [
        [(0, 0, 0), (far, 0, 0)],
        [(near, 3, 4), (far + 9, 3, 4)],
        [(near, 3 - 4 * far, 4 + 3 * far), (near + 2, 3 + 4 * far, 4 - 3 * far)],
        [(near, -3, 4), (7, -far, far)],
        [(-3, 0, -4), (-far, 1, -far)],
        [(far + 5, 0, 0), (2 * far, 0, 0)],
    ]
    return stated("thick", rods, [10 + excess] + [0] * 5)


def contacts_of(statement):
    scene = Scene.of(statement)
    pairs = combinations(range(len(statement.fibres)), 2)
    return {pair: bars for pair in pairs if (bars := scene.contact(*pair))}


def span(rows):
    reduced, rank = fmpq_mat([list(row) for row in rows]).rref()
    return reduced.tolist()[:rank]


def analysed(statement):
    fibres = [[[str(value) for value in point] for point in fibre] for fibre in statement.fibres]
    if statement.planar:
        return build_framework(Fibres.from_points(fibres))
    diameters = [float(width) for width in statement.diameters] if statement.diameters else 0
    shape = "thick" if statement.diameters else None
    return build_space_framework(Fibres.from_points(fibres, None, diameters), Domain.parse(), shape)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "planar"), [key for key in SCENES if key[0] != "members"])
def test_the_pairs_that_touch_are_those_of_the_analysis(kind, planar):
    for statement in [
        *(on_a_grid(s, kind, planar) for s in range(20)),
        thrown(0, kind, planar, 40),
    ]:
        found = analysed(statement).network.contacts.tolist()
        assert contacts_of(statement).keys() == {tuple(sorted(pair)) for pair in found}


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["thick", "touching"])
def test_bars_in_space_span_those_of_the_analysis(kind):
    ranks = Counter()
    for statement in [*(on_a_grid(s, kind, False) for s in range(20)), thrown(0, kind, False, 20)]:
        framework, scale, theirs = analysed(statement), Scene.of(statement).scale, defaultdict(list)
        pairs = framework.network.contacts.tolist()
        for pair, joint in zip(pairs, exact_joints(framework, [*range(len(pairs))]), strict=True):
            theirs[*sorted(pair)] += [(*step, *cross(start, step)) for start, step in joint.bars]
        for pair, bars in contacts_of(statement).items():
            ours = span([(*bar[:3], *(fmpq(value, scale) for value in bar[3:])) for bar in bars])
            assert ours == span(theirs[pair]), [statement.fibres[rod] for rod in pair]
            ranks[len(ours)] += 1
    assert ranks.keys() == ({2, 3, 5} if kind == "thick" else {3, 5, 6})


def test_a_corner_that_is_met_twice_is_one_pin():
    statement = stated("touching", [[(0, 0), (1, 1), (2, 0)], [(0, 1), (2, 1)]])
    assert contacts_of(statement) == {(0, 1): [(1, 0, 0, 0, 0, -1), (0, 1, 0, 0, 0, 1)]}


def test_members_are_joined_only_at_shared_vertices():
    fibres = [[(0, 0), (2, 2)], [(0, 2), (2, 0)], [(2, 2), (2, 0)]]
    assert [*contacts_of(stated("members", fibres))] == [(0, 2), (1, 2)]
    assert [*contacts_of(stated("touching", fibres))] == [(0, 1), (0, 2), (1, 2)]
    assert [*contacts_of(stated("touching", fibres, only=((2, 1),)))] == [(1, 2)]


def test_thick_rods_touch_at_exactly_the_sum_of_their_radii():
    assert [b for a, b in contacts_of(at_the_edge(0)) if a == 0] == [1, 2, 3, 4, 5]
    assert [b for a, b in contacts_of(at_the_edge(Fraction(-1, 10**20))) if a == 0] == []


def in_coq(statement, unreduced=1):
    def number(value):
        return f"Qmake ({value.numerator * unreduced}) {value.denominator * unreduced}"

    points = [[f"({', '.join(map(number, point))})" for point in f] for f in statement.fibres]
    if statement.diameters:
        widths = map(number, statement.diameters)
        rows = [f"({a}, {b}, {width})" for (a, b), width in zip(points, widths, strict=True)]
    else:
        rows = [f"[{'; '.join(row)}]" for row in points]
    scene = f"({SCENES[statement.kind, statement.planar]} [{'; '.join(rows)}])"
    return f"(only_scene {pairs_in_coq(statement.only)} {scene})" if statement.only else scene


def pairs_in_coq(pairs):
    return f"[{'; '.join(map(str, pairs))}]%N"


def computed(coq, terms):
    printed = coq.run(COMPARE + "".join(f"Eval vm_compute in {term}.\n" for term in terms))
    return [" ".join(text.split()) for text in re.findall(r"= ([^:]*):", printed)]


def comparison(statement, unreduced):
    rows = [
        f"({a}%N, {b}%N, [{'; '.join(str(value) for bar in bars for value in bar)}])"
        for (a, b), bars in contacts_of(statement).items()
    ]
    scale = Scene.of(statement).scale
    return f"differences {in_coq(statement, unreduced)} {scale} [{'; '.join(rows)}]"


@pytest.mark.slow
def test_coq_decides_every_pair_and_finds_the_same_bars(coq):
    statements = [
        *(on_a_grid(seed, *key, count=10) for key in SCENES for seed in range(3)),
        *(on_a_grid(seed, "thick", False) for seed in range(3, 6)),
        thrown(1, "touching", True, 10),
        thrown(1, "thick", False, 8),
        *(at_the_edge(Fraction(excess, 10**20)) for excess in (-1, 0, 1)),
        stated("touching", on_a_grid(0, "touching", True).fibres, only=((3, 1), (1, 2), (0, 9))),
    ]
    terms = [comparison(statement, 1 + 5 * (k % 2)) for k, statement in enumerate(statements)]
    left_out = f"differences {in_coq(stated('touching', [[(0, 0), (1, 0)]] * 2))} 3 []"
    assert computed(coq, [*terms, left_out]) == ["Some (0, [])"] * len(terms) + [
        "Some (-2, [(0, 1)])"
    ]


@pytest.mark.slow
def test_coq_always_finds_whether_two_segments_are_within_reach(coq):
    # That a verdict is right is proved. That there always is one is not.
    undecided = """
    let cube (l : list Z) :=
      map (fun '(a, b, c) => ZVector a b c) (list_prod (list_prod l l) l) in
    let steps := filter (fun u => negb (zequal u zzero)) (cube [-1; 0; 2]) in
    length (flat_map (fun '(u, v, r, reach) =>
      if within_reach reach zzero u r (zplus r v) then [] else [r])
      (list_prod (list_prod (list_prod steps steps) (cube [-2; 0; 1])) [0; 1]))
    """
    assert computed(coq, [undecided]) == ["0%nat"]


@pytest.mark.slow
def test_coq_refuses_unfit_coordinates_and_pairs_that_are_not_joined(coq):
    unfit = [
        stated("touching", [[(0, 0), (1, 0)], [(0, 0)]]),
        stated("touching", [[(0, 0), (1, 0)], []]),
        stated("members", [[(0, 0, 0), (1, 0, 0), (1, 0, 0)]]),
        stated("thick", [[(0, 0, 0), (0, 0, 0)]], [1]),
        stated("thick", [[(0, 0, 0), (1, 0, 0)]], [-1]),
    ]
    path = in_coq(stated("touching", [[(0, 0), (1, 0)], [(1, 0), (1, 1)], [(1, 1), (2, 1)]]))
    lists = [(0, 1), (2, 1)], [(0, 1), (0, 2)], [(1, 1)], [(2, 3)]
    terms = [f"differences {in_coq(statement)} 1 []" for statement in unfit]
    terms += [f"check_joined {path} {pairs_in_coq(pairs)}" for pairs in lists]
    assert computed(coq, terms) == ["None"] * 5 + ["true", "false", "false", "false"]


@pytest.mark.slow
def test_the_scenes_are_true_pictures_by_the_axioms_of_the_reals_alone(coq):
    names = [f"{name}_pictures" for name in (*SCENES.values(), "only_scene")]
    text = f"Definition all := ({', '.join(names)}, joined_sound). Print Assumptions all."
    (assumed,) = assumptions_in(coq.run(f"From RGC Require Import Networks.\n{text}"))
    assert assumed <= AXIOMS_OF_THE_REALS
