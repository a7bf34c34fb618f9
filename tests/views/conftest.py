"""Results of `stiffness` with given beams, so that pictures are tested without the solver."""

import numpy as np
import pytest

from rgc_verify.model.fibres import Fibres
from rgc_verify.model.stiffness import Beams, Quantity, Stiffness, load_names


def _loaded(rods, tension, bend=0.0, names=None, **fields):
    """The first rods are one beam each, of unit stiffness; the rest carry nothing."""
    rods, tension = np.asarray(rods, float), np.asarray(tension, float)
    count, d = len(tension), rods.shape[2]
    lengths = np.linalg.norm(rods[:count, 1] - rods[:count, 0], axis=1)
    energy = lengths[:, None] * np.column_stack([tension**2 / 2, bend + 0 * tension, 0 * tension])
    size = len(load_names(d, "walls" in fields))
    defaults = {
        "matrix": np.eye(size),
        "errors": np.zeros((size, size)),
        "free": np.zeros((0, size)),
        "derived": {},
        "relative_error": 0.0,
        "joints": "hinged",
        "young": 1.0,
        "poisson": 0.3,
        "contacts": 0,
        "warnings": (),
        "geometry": Fibres(rods.reshape(-1, d), 2 * np.arange(len(rods) + 1), names),
        "periods": (0.0,) * d,
        "walls": (),
        "wall_axis": 0,
        "load": np.eye(size)[0],
        "energy": Quantity(energy.sum(), 0.0),
        "beams": Beams(np.arange(count), rods[:count], tension, energy),
        "carrying": np.arange(len(rods)) < count,
    }
    return Stiffness(**defaults | fields)


def _crowd(count, side, dimension):
    """Random unit rods in a periodic box, with random forces."""
    rng = np.random.default_rng(0)
    middles, steps = rng.uniform(0, side, (count, dimension)), rng.normal(size=(count, dimension))
    steps /= 2 * np.linalg.norm(steps, axis=1, keepdims=True)
    rods = np.stack([middles - steps, middles + steps], axis=1)
    tension, bend = rng.laplace(size=count // 2), rng.exponential(size=count // 2)
    return _loaded(rods, tension, bend, periods=(float(side),) * dimension)


@pytest.fixture
def loaded():
    return _loaded


@pytest.fixture
def crowd():
    return _crowd
