"""The energy of straight Euler-Bernoulli beams, from the forces at their ties."""

import numpy as np

from ...support.arrays import Floats, Ints
from ...support.jit import inline_kernel, kernel
from .spans import NO_TIE, Spans

# Half the sum of the squares of a beam's strains is its energy. They are its stretch, its twist,
# the three parts of its mean bend, and the three of the change of bend along it.
STRETCH, TWIST, STRAINS = 0, 1, 8


@inline_kernel
def add_wrench(spans: Spans, station: int, part: int, size: float, wrench: Floats) -> None:
    """Add one part of what a tie puts on a span. Moments are about the span's first pin."""
    size *= spans.signs[station]
    wrench[part] += size
    if part < 3:
        one, other = (part + 1) % 3, (part + 2) % 3
        wrench[3 + one] += size * spans.levers[station, other]
        wrench[3 + other] -= size * spans.levers[station, one]


@inline_kernel
def strain(spans: Spans, span: int, beam: int, wrench: Floats, strains: Floats) -> None:
    """Of a beam, when the wrench acts on the span beyond it."""
    way, place, length = spans.ways[beam], spans.places[beam], spans.lengths[beam]
    root, along, about = np.sqrt(length), 0.0, 0.0
    bending = root * spans.compliances[span, 1]
    for axis in range(3):
        one, other = (axis + 1) % 3, (axis + 2) % 3
        change = length * (way[one] * wrench[other] - way[other] * wrench[one])
        moment = wrench[3 + axis] - (place[one] * wrench[other] - place[other] * wrench[one])
        strains[2 + axis], strains[5 + axis] = moment - change / 2, change * bending / np.sqrt(12.0)
        along, about = along + way[axis] * wrench[axis], about + way[axis] * moment
    for axis in range(3):
        strains[2 + axis] = (strains[2 + axis] - about * way[axis]) * bending
    strains[STRETCH] = along * root * spans.compliances[span, 0]
    strains[TWIST] = about * root * spans.compliances[span, 2]


@kernel
def span_flexibility(spans: Spans, span: int, columns: Ints, width: int) -> tuple[Floats, Floats]:
    """The rows of a span's balance, and twice its energy less the loads' work as a quadratic form.

    The form's last rows and columns are those of the loads.
    """
    first, loads = spans.starts[max(span, 0)], spans.loads.shape[2]
    wrenches, beyond = np.zeros((width, 6)), np.zeros(width, np.bool_)
    strains = np.zeros((width + loads, max(len(columns), 1) * STRAINS))
    for own in range(len(columns) - 1, -1, -1):
        station, tie = first + own, spans.ties[first + own]
        for column in range(width if spans.lengths[station] else 0):
            if beyond[column]:
                strain(spans, span, station, wrenches[column], strains[column, own * STRAINS :])
        for k in range(0 if tie == NO_TIE else spans.unknowns[tie + 1] - spans.unknowns[tie]):
            add_wrench(spans, station, spans.parts[k], 1.0, wrenches[columns[own] + k])
            beyond[columns[own] + k] = True
    form = np.dot(strains, strains.T)
    for own in range(len(columns)):
        tie = spans.ties[first + own]
        if tie != NO_TIE and spans.signs[first + own] > 0:
            for axis in range(spans.loads.shape[1]):
                for load in range(loads):
                    gap, column = spans.loads[tie, axis, load], columns[own] + axis
                    form[column, width + load] = form[width + load, column] = -gap
    rows = np.empty((len(spans.parts) if len(columns) else 0, width))
    for row in range(len(rows)):
        for column in range(width):
            rows[row, column] = wrenches[column, spans.parts[row]]
    return rows, form


@kernel
def strained(spans: Spans, forces: Floats) -> tuple[Floats, Floats, float]:
    """For a column of forces for each load: twice the energy, as a matrix over the loads; each
    beam's tension and its energy of stretch, bend and twist under the first load; and the most by
    which a span is out of balance."""
    loads = forces.shape[1]
    energies, beams, worst = np.zeros((loads, loads)), np.zeros((len(spans.ties), 4)), 0.0
    wrenches, strains = np.empty((loads, 6)), np.empty((loads, STRAINS))
    for span in range(len(spans.starts) - 1):
        wrenches[:] = 0
        for station in range(spans.starts[span + 1] - 1, spans.starts[span] - 1, -1):
            for load in range(loads):
                strain(spans, span, station, wrenches[load], strains[load])
                for other in range(load + 1):
                    product = 0.0
                    for k in range(STRAINS):
                        product += strains[load, k] * strains[other, k]
                    energies[load, other] = energies[other, load] = energies[load, other] + product
            for axis in range(3):
                beams[station, 0] += spans.ways[station, axis] * wrenches[0, axis]
            for k in range(STRAINS):
                beams[station, 1 if k == STRETCH else 3 if k == TWIST else 2] += (
                    strains[0, k] ** 2 / 2
                )
            tie = spans.ties[station]
            for k in range(0 if tie == NO_TIE else spans.unknowns[tie + 1] - spans.unknowns[tie]):
                for load in range(loads):
                    size = forces[spans.unknowns[tie] + k, load]
                    add_wrench(spans, station, spans.parts[k], size, wrenches[load])
        for load in range(loads):
            for k in range(6):
                worst = max(worst, abs(wrenches[load, k]))
    return energies, beams, worst
