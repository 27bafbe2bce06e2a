"""The exact evaporation of a spherical cap, after Popov (2005). The program knows nothing of it."""

import math

import numpy as np

from results import Array


def integral(values: Array, points: Array) -> float:
    return float(np.sum((values[1:] + values[:-1]) / 2 * np.diff(points)))


def rate_factor(theta: float) -> float:
    """A cap of base radius R loses the volume π R k times this in a unit of time."""
    s = np.linspace(1e-9, 20 / (math.pi - theta), 8001)
    ratio = (
        2 * np.exp(-2 * math.pi * s) + np.exp(2 * (theta - math.pi) * s) + np.exp(-2 * (theta + math.pi) * s)
    )
    ratio /= -np.expm1(-4 * math.pi * s)
    return math.tan(theta / 2) + 4 * integral(ratio * np.tanh((math.pi - theta) * s), s)


def base_radius(volume: float, theta: float) -> float:
    cosine = math.cos(theta)
    return math.sin(theta) * math.pow(3 * volume / (math.pi * (1 - cosine) ** 2 * (2 + cosine)), 1 / 3)


def lifetime(first: float, receding: float) -> float:
    """In units of R²/k, of a cap that is pinned from one angle down to another, and then keeps that."""

    def g(theta: float) -> float:
        return (1 + math.cos(theta)) ** 2 * rate_factor(theta)

    angles = np.linspace(receding, first, 401)
    pinned = integral(np.array([1 / g(theta) for theta in angles]), angles)
    return pinned + math.sin(receding) * (2 + math.cos(receding)) / (2 * g(receding))
