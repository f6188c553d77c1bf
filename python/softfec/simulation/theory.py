# SPDX-License-Identifier: GPL-3.0-or-later
"""Uncoded error rates and capacity limits, for a receiver that knows the channel."""

import math
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native

RAYS = 360

Floats = NDArray[np.float64]
_erfc = np.vectorize(math.erfc, otypes=[float])


@lru_cache
def _points(modulation: str) -> NDArray[np.complex128]:
    return np.asarray(_native.mapper(modulation).points, complex)


def _is_square(modulation: str) -> bool:
    """All the built-in squares have Gray labels, and so the same error rates as 802.11's."""
    points = _points(modulation)
    return points.size == 2 or np.unique(points.real.round(5)).size ** 2 == points.size


def _axis(modulation: str) -> tuple[Floats, int]:
    """The levels of one axis of a square constellation, and the number of axes."""
    bits = _native.mapper(modulation).bits_per_symbol
    axes = min(bits, 2)
    levels = np.arange(1 - 2 ** (bits // axes), 2 ** (bits // axes), 2, dtype=float)
    return levels / np.sqrt(axes * np.mean(levels ** 2)), axes


def _log_bessel_i0(x: Floats) -> Floats:
    large = np.maximum(x, 500)
    return np.where(x < 500, np.log(np.i0(np.minimum(x, 500))),
                    large - np.log(2 * np.pi * large) / 2)


def _power_distribution(channel: str) -> tuple[Floats, Floats]:
    """Values of |gain|^2 and their probabilities, on a grid that is finest around the mean."""
    fading: Any = _native.fading_settings(channel)
    if fading.model == "awgn":
        return np.ones(1), np.ones(1)
    grid = np.linspace(-12, 9, 1200)
    log_power, width = np.sinh(grid) / 1000, np.cosh(grid)
    power = np.exp(log_power)
    if fading.model == "rician":
        k = fading.k
        log_density = (log_power - (k + 1) * power
                       + _log_bessel_i0(2 * np.sqrt(k * (k + 1) * power)))
    else:
        m = fading.m if fading.model == "nakagami" else 1
        log_density = m * (log_power - power)
    if fading.model == "weibull":
        exponent = 2 / fading.beta
        power = power ** exponent * (fading.omega ** exponent if fading.omega
                                     else 1 / math.gamma(1 + exponent))
    weights = width * np.exp(log_density - log_density.max())
    return power, weights / weights.sum()


@lru_cache
def _boundaries(modulation: str) -> tuple[Floats, Floats]:
    """The squared distances at which noise crosses into another point's region, and for each how
    much that adds to the BER. Rays are followed outwards from every point.
    """
    points = _points(modulation)
    ones = np.array([bin(label).count("1") for label in range(points.size)])
    directions = np.exp(2j * np.pi * (np.arange(RAYS) + 0.5) / RAYS)
    distances, steps = [], []
    for sent, point in enumerate(points):
        # At the radius r, the nearest point has the least height - r * slope.
        heights = abs(points - point) ** 2
        slopes = 2 * np.outer(directions.conj(), points - point).real
        nearest = np.full(RAYS, sent)
        while nearest.size:
            gains = slopes - slopes[np.arange(nearest.size), nearest][:, None]
            radii = np.divide(heights - heights[nearest][:, None], gains, where=gains > 0,
                              out=np.full(gains.shape, np.inf))
            goes_on = np.isfinite(radii).any(axis=1)
            following = radii.argmin(axis=1)[goes_on]
            distances.append(radii.min(axis=1)[goes_on] ** 2)
            steps.append(ones[following ^ sent] - ones[nearest[goes_on] ^ sent])
            nearest, slopes = following, slopes[goes_on]
    # Distances within 0.2% count as one.
    levels, group = np.unique(np.rint(500 * np.log(np.concatenate(distances))), return_inverse=True)
    shares = np.bincount(group, np.concatenate(steps)) / (RAYS * points.size * ones[-1])
    return np.exp(levels / 500), shares


def uncoded_ber(ebn0_db: float, modulation: str = "bpsk", channel: str = "awgn") -> float:
    """For nearest-point decisions: exact on square QAM, and by integration on other points."""
    powers, weights = _power_distribution(channel)
    if not _is_square(modulation):
        squares, shares = _boundaries(modulation)
        snr = math.log2(_points(modulation).size) * 10 ** (ebn0_db / 10)
        return float(weights @ np.exp(-snr * np.outer(powers, squares)) @ shares)
    levels, axes = _axis(modulation)
    bits = int(math.log2(levels.size))
    # Crossing the boundary above a sent level changes the number of wrong bits by one, up or down.
    labels = [index ^ index >> 1 for index in range(levels.size)]
    steps = np.zeros(levels.size - 1)
    for sent, label in enumerate(labels):
        steps[:levels.size - 1 - sent] += np.diff([bin(label ^ other).count("1")
                                                   for other in labels[sent:]])
    distances = (levels[1] - levels[0]) * (np.arange(steps.size) + 0.5)
    esn0 = axes * bits * 10 ** (ebn0_db / 10)
    crossings = _erfc(np.outer(np.sqrt(esn0 * powers), distances)) / 2
    return float(2 * weights @ crossings @ steps / (levels.size * bits))


def _axis_capacity(levels: Floats, esn0: float) -> float:
    noise, weights = np.polynomial.hermite.hermgauss(32)
    gaps = np.sqrt(esn0) * (levels[:, None] - levels)[..., None]
    confusion = np.log2(np.exp(-gaps * (gaps + 2 * noise)).sum(axis=1))
    return math.log2(levels.size) - float(confusion.mean(axis=0) @ weights) / math.sqrt(math.pi)


def _capacity(modulation: str, esn0: float) -> float:
    if _is_square(modulation):
        levels, axes = _axis(modulation)
        return axes * _axis_capacity(levels, esn0)
    points = _points(modulation)
    nodes, weights = np.polynomial.hermite.hermgauss(12)
    noise = (nodes[:, None] + 1j * nodes).ravel()
    gaps = np.sqrt(esn0) * (points[:, None] - points)[..., None]
    confusion = np.log2(np.exp(-(gaps.conj() * (gaps + 2 * noise)).real).sum(axis=1))
    mean = confusion.mean(axis=0) @ np.outer(weights, weights).ravel() / math.pi
    return math.log2(points.size) - float(mean)


def capacity_limit_db(bits_per_symbol: float, modulation: str = "bpsk",
                      channel: str = "awgn") -> float:
    """The least Eb/N0 at which this constellation carries so many information bits without error.

    With fading it is the ergodic limit. It is infinite if the bits fill the constellation.
    """
    if bits_per_symbol >= math.log2(_points(modulation).size):
        return math.inf
    powers, weights = _power_distribution(channel)
    table_db = np.arange(-40, 55, 0.2)
    table = np.log([_capacity(modulation, 10 ** (db / 10)) for db in table_db])
    powers_db = 10 * np.log10(np.maximum(powers, 1e-30))
    low, high = -40.0, 100.0
    while high - low > 1e-4:
        middle = (low + high) / 2
        capacity = weights @ np.exp(np.interp(middle + powers_db, table_db, table))
        low, high = (middle, high) if capacity < bits_per_symbol else (low, middle)
    return low - 10 * math.log10(bits_per_symbol)
