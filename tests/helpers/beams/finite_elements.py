"""A plain finite-element model of a network of beams. It shares nothing with the package.

Joints are found by trying every two segments in every image, in fractions. Every node has six
displacements, in the plane too. A joint is a very stiff spring and each node has a very weak one to
the ground, which does no harm with 420 digits.
"""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product

import networkx as nx
import numpy as np
from flint import arb, arb_mat, ctx, fmpq

BITS, STIFF, NOTHING = 1400, 10**60, 1e-40
VOIGT = {2: [(0, 0), (1, 1), (0, 1)], 3: [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)]}


def exact(number):
    return fmpq(*Fraction(str(number)).as_integer_ratio())


def vector(numbers):
    return np.array([*map(exact, numbers), fmpq(0)][:3], object)


def clamped(share):
    return min(max(share, fmpq(0)), fmpq(1))


def foot(point, start, step):
    return clamped((point - start) @ step / (step @ step))


def crossing(a, u, b, v):
    turn = (u @ u) * (v @ v) - (u @ v) ** 2
    uw, vw = u @ (b - a), v @ (b - a)
    return turn and (
        (uw * (v @ v) - vw * (u @ v)) / turn,
        (uw * (u @ v) - vw * (u @ u)) / turn,
    )


def nearest(a, u, b, v):
    """The squared distance of two segments, and the shares at which it is reached: one or two."""
    tries = {(fmpq(s), foot(a + s * u, b, v)) for s in (0, 1)}
    tries |= {(foot(b + t * v, a, u), fmpq(t)) for t in (0, 1)}
    if shares := crossing(a, u, b, v):
        tries.add(tuple(map(clamped, shares)))
    squares = {(s, t): (gap := a + s * u - b - t * v) @ gap for s, t in tries}
    least = min(squares.values())
    return least, sorted(shares for shares in tries if squares[shares] == least)


@dataclass
class Scene:
    """`fibres` are lists of points, unwrapped. With `nodes`, they join only at those."""

    fibres: list
    diameters: list
    period: tuple | None = None
    walls: tuple | None = None
    wall_axis: int = 0
    thick: bool = False  # the diameters make contacts
    nodes: list | None = None
    tolerance: float = 0  # only for single contacts: pins are not merged, nor axes moved

    def __post_init__(self):
        self.dimension = len(self.fibres[0][0])
        self.points = [[vector(point) for point in fibre] for fibre in self.fibres]
        self.box = vector(self.period or (0, 0, 0))
        self.segments = [(f, k) for f, own in enumerate(self.points) for k in range(len(own) - 1)]

    def line(self, segment):
        start, stop = self.points[segment[0]][segment[1] : segment[1] + 2]
        return start, stop - start

    def at(self, fibre, place):
        """A place is a segment's number plus a share of it."""
        k = min(int(place.floor()), len(self.points[fibre]) - 2)
        start, step = self.line((fibre, k))
        return start + (place - k) * step

    def in_box(self, point):
        return tuple(
            x - (x / p).floor() * p if p else x for x, p in zip(point, self.box, strict=True)
        )

    def is_closed(self, fibre):
        if self.nodes:
            return self.nodes[fibre][0] == self.nodes[fibre][-1]
        return self.in_box(self.points[fibre][0]) == self.in_box(self.points[fibre][-1])

    def after(self, segment):
        """The segment that follows, and by how much it must be moved to do so."""
        fibre, k = segment
        if k + 2 < len(self.points[fibre]):
            return (fibre, k + 1), 0 * self.box
        if self.is_closed(fibre):
            return (fibre, 0), self.points[fibre][-1] - self.points[fibre][0]
        return None, None

    def reach(self, one, other):
        radii = (exact(self.diameters[one[0]]) + exact(self.diameters[other[0]])) / 2
        return radii * self.thick + exact(self.tolerance)

    def _images(self):
        """Each two segments, with each move of the second that brings their boxes near."""
        ends = {s: np.array(self.points[s[0]][s[1] : s[1] + 2], float) for s in self.segments}
        bounds = {s: (e.min(axis=0).tolist(), e.max(axis=0).tolist()) for s, e in ends.items()}
        box = self.box.astype(float).tolist()
        reach = max(self.diameters) * self.thick + self.tolerance + 1e-3
        for one, other in combinations_with_replacement(self.segments, 2):
            ranges = []
            for p, low, high, least, most in zip(box, *bounds[one], *bounds[other], strict=True):
                low, high = low - most - reach, high - least + reach
                ranges.append(
                    range(-int(-low // p), int(high // p) + 1) if p else [0] * (low < 0 < high)
                )
            for cell in product(*ranges):
                yield one, other, self.box * cell

    def _contacts(self):
        """(pin, holds), one for each connected stretch within reach, or two for an overlap."""
        touching, graph = {}, nx.Graph()
        for one, other, move in self._images():
            (a, u), (b, v) = self.line(one), self.line(other)
            squared, shares = nearest(a, u, b + move, v)
            if squared <= self.reach(one, other) ** 2:
                touching[one, other, tuple(move)] = squared, shares
                graph.add_edge((one, other, tuple(move)), (other, one, tuple(-move)))
        for one, other, move in list(graph):
            (onward, further), (a, u), (b, v) = self.after(one), self.line(one), self.line(other)
            gap = b + move + foot(a + u, b + move, v) * v - a - u
            if onward and gap @ gap <= self.reach(one, other) ** 2:
                graph.add_edge((one, other, move), (onward, other, tuple(move - further)))
        for stretch in nx.connected_components(graph):
            if any(one == other and not any(move) for one, other, move in stretch):
                continue
            keys = sorted(key for key in stretch if key in touching)
            overlaps = [key for key in keys if touching[key][0] == 0 and len(touching[key][1]) > 1]
            for key in overlaps or [min(keys, key=lambda key: touching[key][0])]:
                (one, other, move), shares = key, touching[key][1]
                (a, u), (b, v) = self.line(one), self.line(other)
                for s, t in shares if overlaps else [np.mean(np.array(shares, object), axis=0)]:
                    pin = (a + s * u + b + move + t * v) / 2
                    if self.dimension == 2 and touching[key][0]:
                        pin = a + crossing(a, u, b + move, v)[0] * u
                        s, t = foot(pin, a, u), foot(pin, b + move, v)
                    yield pin, [(one[0], one[1] + s, pin), (other[0], other[1] + t, pin - move)]

    def joints(self):
        """Lists of holds: (fibre, place, the pin by that fibre), or ("wall", which, None)."""
        pins = defaultdict(dict)

        def hold(name, fibre, place, pin):
            if fibre != "wall" and place == len(self.points[fibre]) - 1 and self.is_closed(fibre):
                place, pin = fmpq(0), pin - self.points[fibre][-1] + self.points[fibre][0]
            pins[name][fibre, place] = pin

        for fibre, nodes in enumerate(self.nodes or ()):
            for k, node in enumerate(nodes):
                hold(node, fibre, fmpq(k), self.points[fibre][k])
        for pin, holds in () if self.nodes else self._contacts():
            for each in holds:
                hold(self.in_box(pin), *each)
        for (wall, height), (fibre, k) in product(enumerate(self.walls or ()), self.segments):
            start, step = self.line((fibre, k))
            gap, rise = exact(height) - start[self.wall_axis], step[self.wall_axis]
            for share in [gap / rise] if rise else [] if gap else [fmpq(0), fmpq(1)]:
                if abs((share - clamped(share)) * rise) <= exact(self.tolerance):
                    pin = start + (share if self.dimension == 2 else clamped(share)) * step
                    name = self.in_box(pin)
                    if self.nodes:
                        at_node = share in (0, 1)
                        name = (
                            self.nodes[fibre][k + int(share.p)]
                            if at_node
                            else ("wall", wall, fibre, k)
                        )
                    hold(name, fibre, k + clamped(share), pin)
                    hold(name, "wall", wall, None)
        return [[(*key, pin) for key, pin in own.items()] for own in pins.values() if len(own) > 1]

    def closings(self):
        return [
            [(fibre, fmpq(0), own[0]), (fibre, fmpq(len(own) - 1), own[-1])]
            for fibre, own in enumerate(self.points)
            if self.is_closed(fibre)
        ]


def _cross(r):
    return np.array([[0, -r[2], r[1]], [r[2], 0, -r[0]], [-r[1], r[0], 0]], object)


EYE = np.eye(3, dtype=int).astype(object)
MOVE, TURN = np.hstack([EYE, 0 * EYE]), np.hstack([0 * EYE, EYE])


def _beam(one, other, step, diameter, poisson):
    """(kind, weight, strain): twice the energy is the sum of weights times squared strains."""
    squared, area = step @ step, arb.pi() * exact(diameter) ** 2 / 4
    length, inertia = arb(squared).sqrt(), area * exact(diameter) ** 2 / 16
    chord, across = _cross(step) @ MOVE / squared, (EYE - np.outer(step, step) / squared) @ TURN
    stretch, twist = step[None] @ MOVE, step[None] @ TURN
    return [
        (0, area / length**3, {one: -stretch, other: stretch}),
        (1, 3 * inertia / length, {one: across + 2 * chord, other: across - 2 * chord}),
        (1, inertia / length, {one: across, other: -across}),
        (2, inertia / (1 + exact(poisson)) / length**3, {one: -twist, other: twist}),
    ]


def _joint(scene, holds, welded):
    """The gaps between the first hold and each other."""
    count = scene.dimension if scene.walls else len(VOIGT[scene.dimension])

    def motion(fibre, place, pin):
        load = np.zeros((3, count), int).astype(object)
        if fibre == "wall":
            return {"load": place * EYE[:, :count]}, {}
        # A fibre's nodes move as typed. Less the strain's own motion, all images move alike.
        for k, (i, j) in enumerate([] if scene.walls else VOIGT[scene.dimension]):
            load[i, k] -= pin[j] / 2
            load[j, k] -= pin[i] / 2
        arm = pin - scene.at(fibre, place)
        return {(fibre, place): MOVE - _cross(arm) @ TURN, "load": load}, {(fibre, place): TURN}

    for hold in holds[1:]:
        for one, other in list(zip(motion(*holds[0]), motion(*hold), strict=True))[: 1 + welded]:
            yield None, arb(STIFF), {n: one.get(n, 0) - other.get(n, 0) for n in one | other}


def _floats(matrix):
    return np.array([[float(entry) for entry in row] for row in matrix.tolist()])


class Model:
    """`matrix` is as the package defines it, with a Young's modulus of 1."""

    def __init__(self, scene, welded, poisson=0.3):
        with ctx.workprec(BITS):
            self.scene, self._terms, places = scene, [], defaultdict(set)
            joints = [(holds, welded) for holds in scene.joints()]
            for holds, is_welded in joints + [(holds, True) for holds in scene.closings()]:
                self._terms += _joint(scene, holds, is_welded)
                for fibre, place, _ in holds:
                    places[fibre].add(place)
            for f, own in enumerate(scene.points):
                for s, t in pairwise(sorted(places[f] | set(map(fmpq, range(len(own)))))):
                    step = scene.at(f, t) - scene.at(f, s)
                    self._terms += _beam((f, s), (f, t), step, scene.diameters[f], poisson)
            self._terms = [
                (kind, weight, {node: arb_mat(rows.tolist()) for node, rows in strain.items()})
                for kind, weight, strain in self._terms
            ]
            count = scene.dimension if scene.walls else len(VOIGT[scene.dimension])
            volume = 1 if scene.walls else np.prod(scene.box[: scene.dimension])
            self._precise = self._condensed(count) / arb(volume)
            self.matrix = _floats(self._precise)
            self.matrix[np.abs(self.matrix) < NOTHING] = 0

    def _condensed(self, count):
        """Gaussian elimination of one node after another, the least connected first."""
        blocks, ground = defaultdict(dict), arb_mat(np.eye(6, dtype=int).tolist()) / STIFF
        blocks["load"]["load"] = arb_mat(count, count)

        def add(one, other, block):
            blocks[one][other] = blocks[one][other] + block if other in blocks[one] else block

        for _, weight, strain in self._terms:
            for (one, left), (other, right) in product(strain.items(), repeat=2):
                add(one, other, left.transpose() * right * weight)
        self._steps, number = [], {node: k for k, node in enumerate(blocks)}
        while len(blocks) > 1:
            node = min(blocks, key=lambda node: (node == "load", len(blocks[node]), number[node]))
            row = blocks.pop(node)
            pivot = row.pop(node) + ground
            inverse = pivot.mid().solve(ground * STIFF, algorithm="approx").mid()
            follows = {other: -(inverse * block).mid() for other, block in row.items()}
            for one in row:
                left = blocks[one].pop(node).mid()
                for other, right in follows.items():
                    add(one, other, left * right)
            self._steps.append((node, follows))
        return blocks["load"]["load"].mid()

    def free(self):
        """The loads that cost nothing, in reduced echelon form."""
        with ctx.workprec(BITS):
            # Eliminating from the last load, one that has nothing left leads a free row.
            rows, found = np.array(self._precise.tolist(), object), []
            basis = np.eye(len(rows), dtype=int).astype(object)
            for k in reversed(range(len(rows))):
                if abs(float(rows[k, k])) < NOTHING:
                    found.insert(0, [float(entry) for entry in basis[k]])
                    continue
                for i in range(k):
                    ratio = (rows[i, k] / rows[k, k]).mid()
                    rows[i], basis[i] = rows[i] - rows[k] * ratio, basis[i] - basis[k] * ratio
            found = np.reshape(found, (-1, len(rows)))
            return np.where(np.abs(found) < 1e-25, 0, found)

    def energies(self, load):
        """[fibre, kind]: of stretch, bend and twist."""
        with ctx.workprec(BITS):
            motions = {"load": arb_mat([[float(each)] for each in load])}
            for node, follows in reversed(self._steps):
                parts = (block * motions[other] for other, block in follows.items())
                motions[node] = sum(parts, arb_mat(6, 1)).mid()
            energies = np.zeros((len(self.scene.points), 3))
            for kind, weight, strain in self._terms:
                if kind is not None:
                    first, second = (block * motions[node] for node, block in strain.items())
                    twice = weight * ((first + second).transpose() * (first + second))[0, 0]
                    energies[next(iter(strain))[0], kind] += float(twice) / 2
            return energies
