"""Arrays of exact numbers modulo a prime of at most 50 bits, with the operators of arithmetic."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from flint import fmpq

from ...support.arrays import Ints
from ...support.errors import InputError

_ONE_BY_ONE = 24  # inverses; with more, halving their number is quicker
_DIGITS_AT_ONCE = 3  # a residue with so many more still fits 63 bits


def _times(a: Ints, b: Ints, prime: int) -> Ints:
    # The float quotient is off by at most one, and the two products wrap round alike.
    return (a * b - (a * (1.0 / prime) * b).astype(np.int64) * prime) % prime


def _inverses(values: Ints, prime: int) -> Ints:
    """The inverse of a product gives those of both factors (Montgomery's trick)."""
    if len(values) <= _ONE_BY_ONE:
        if not values.all():
            raise InputError("the coordinates are special for this seed's prime; use another seed")
        return np.array([pow(value, -1, prime) for value in values.tolist()], np.int64)
    halves = np.append(values, np.ones(len(values) % 2, np.int64)).reshape(2, -1)
    both = _inverses(_times(halves[0], halves[1], prime), prime)
    return _times(halves[::-1], both, prime).ravel()[: len(values)]


def _spelled(digits: Ints, wanted: Ints, prime: int) -> Ints:
    """The number that the wanted digits of each column spell."""
    value = np.zeros(digits.shape[1], np.int64)
    for count, row in enumerate(np.flatnonzero(wanted.any(axis=1)).tolist(), 1):
        value *= 1 + 9 * wanted[row].view(np.uint8)
        value += digits[row] * wanted[row]
        if count % _DIGITS_AT_ONCE == 0:
            value %= prime
    return value % prime


class Residues:
    """Whole numbers may stand on the right of an operator. Only a row can divide."""

    def __init__(self, values: Ints, prime: int) -> None:
        self.values, self.prime = values, prime

    @classmethod
    def of_fractions(cls, numbers: Iterable[fmpq], prime: int) -> "Residues":
        parts = [(int(number.p) % prime, int(number.q) % prime) for number in numbers]
        tops, bottoms = np.array(parts, np.int64).reshape(-1, 2).T
        return cls(tops, prime) / bottoms

    @classmethod
    def of_decimals(cls, texts: Ints, prime: int) -> "Residues":
        """From a row of byte strings such as b"-1.25e-3"."""
        letters = texts.view(np.uint8).reshape(len(texts), texts.itemsize).T.copy()
        digits, minus = letters - np.uint8(ord("0")), letters == ord("-")
        in_power, in_part = letters | 32 == ord("e"), letters == ord(".")
        for row in range(1, len(letters)):
            in_power[row] |= in_power[row - 1]
            in_part[row] |= in_part[row - 1]
        leading, trailing = (digits < 10) & ~in_power, (digits < 10) & in_power
        values, powers = _spelled(digits, leading, prime), _spelled(digits, trailing, prime)
        values = np.where((minus & ~in_power).any(axis=0), -values % prime, values)
        powers = np.where((minus & in_power).any(axis=0), -powers, powers)
        powers -= (leading & in_part).sum(axis=0, dtype=np.int16)
        powers, places = np.unique(powers, return_inverse=True)
        scales = np.array([pow(10, power, prime) for power in powers.tolist()], np.int64)
        return cls(_times(values, scales[places], prime), prime)

    def _reduced(self, other: Any) -> Ints:
        if isinstance(other, Residues):
            return other.values
        return np.atleast_1d(np.asarray(other, np.int64) % self.prime)

    def __getitem__(self, index: Any) -> "Residues":
        return Residues(self.values[index], self.prime)

    def __add__(self, other: Any) -> "Residues":
        return Residues((self.values + self._reduced(other)) % self.prime, self.prime)

    def __sub__(self, other: Any) -> "Residues":
        return Residues((self.values - self._reduced(other)) % self.prime, self.prime)

    def __mul__(self, other: Any) -> "Residues":
        return Residues(_times(self.values, self._reduced(other), self.prime), self.prime)

    def __truediv__(self, other: Any) -> "Residues":
        return self * Residues(_inverses(self._reduced(other), self.prime), self.prime)

    def sum(self, axis: int) -> "Residues":
        return Residues(self.values.sum(axis=axis) % self.prime, self.prime)
