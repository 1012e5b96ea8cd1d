"""Whether a series' level moved, in one step or in a slow swell, by more than its own dynamics can explain.

Each shape is taken out of the series, and AR(2) is fitted to what is left by least squares. The evidence for a shape
is the fall in deviance from the fit without it. Arrays are (time, B), as in `Batch`, and zero in gaps.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .ar import Array
from .batch import Batch, total

# Random walks make both shapes by chance more readily than any stationary series does. At this threshold about one in
# twenty is said to have one, at any length: see the residual check's table in `validate`.
THRESHOLD = 17.5
# Beyond this many years the threshold rises as twice their log, since a step has ever more places to be.
LONG = 50
# So less is asked of a series that is plainly no walk: this share of the evidence against a walk, up to a limit.
NO_WALK_SHARE, NO_WALK_LIMIT = 0.4, 10
# A shape must fit better than a straight line by this much, or the series merely trends.
BEYOND_A_LINE = 4
# The fewest observations on either side of a step, and the fewest years that are observed with the two before them.
LEAST_SIDE, LEAST_TRIPLES = 3, 8
TINY = 1e-12


@dataclass(frozen=True)
class Shifts:
    """For B series. None has both."""

    step: NDArray[np.intp]  # the index of the first value at the new level, or 0 if there is no step
    rises: NDArray[np.bool_]  # whether that level is the higher
    swell: NDArray[np.bool_]


def _without(x: Array, basis: list[Array]) -> Array:
    for unit in basis:
        x = x - unit * total(unit * x)
    return x


def _orthonormal(columns: list[Array]) -> list[Array]:
    basis: list[Array] = []
    for column in columns:
        rest = _without(column, basis)
        basis.append(rest / np.sqrt(total(rest * rest) + TINY))
    return basis


def _from_here_on(x: Array) -> Array:
    return np.cumsum(x[::-1], axis=0)[::-1]


def _autoregression(x: Array, usable: Array) -> tuple[Array, Array, Array]:
    """The residual sum of squares, φ1 and φ2, from the years after the second that are `usable`."""
    y, a, b = x[2:] * usable, x[1:-1] * usable, x[:-2] * usable
    aa, ab, bb, ay, by = total(a * a) + TINY, total(a * b), total(b * b) + TINY, total(a * y), total(b * y)
    phi1, phi2 = np.array([bb * ay - ab * by, aa * by - ab * ay]) / np.maximum(aa * bb - ab * ab, TINY**2)
    return np.maximum(total(y * y) - phi1 * ay - phi2 * by, TINY), phi1, phi2


def _unit_root_squares(x: Array, usable: Array) -> Array:
    """The same sum where φ1 + φ2 = 1."""
    change = np.diff(x, axis=0)
    y, a = change[1:] * usable, change[:-1] * usable
    return np.maximum(total(y * y) - total(a * y) ** 2 / (total(a * a) + TINY), TINY)


def _best_step(batch: Batch, usable: Array, basis: list[Array]) -> tuple[NDArray[np.intp], Array]:
    """Where the likeliest step is, and the series without it.

    Ordinary least squares gives a first step, and with it φ. In a cycle that step can be years off, so it is placed
    again by generalised least squares. Filtered by φ, a unit step is 1, then 1 − φ1, then 1 − φ1 − φ2 for good.
    """
    x, time, columns = batch.residuals, np.arange(len(batch.residuals))[:, None], np.arange(len(batch.span))
    after = _from_here_on(batch.observed.astype(float))
    allowed = batch.observed & (after >= LEAST_SIDE) & (after <= after[0] - LEAST_SIDE)

    def best(products: Array, squares: Array) -> tuple[NDArray[np.intp], Array]:
        sizes = products / np.maximum(squares, 1e-6)
        at = (sizes * products * allowed).argmax(axis=0)
        return at, _without(x - sizes[at, columns] * ((time >= at) & batch.observed), basis)

    first = best(_from_here_on(x), after - sum(_from_here_on(unit) ** 2 for unit in basis))[1]
    _, phi1, phi2 = _autoregression(first, usable)

    def with_steps(values: Array, power: int = 1) -> Array:
        padded = np.pad(values, ((2, 2), (0, 0)))
        lasting = _from_here_on(padded[2:])
        return padded[:-2] + (1 - phi1) ** power * padded[1:-1] + (1 - phi1 - phi2) ** power * lasting

    level = _orthonormal([usable, usable * time[2:]][: len(basis)])
    shocks = _without((x[2:] - phi1 * x[1:-1] - phi2 * x[:-2]) * usable, level)
    return best(with_steps(shocks), with_steps(usable, 2) - sum(with_steps(unit) ** 2 for unit in level))


def level_shifts(batch: Batch) -> Shifts:
    """AR(2) serves for either order, so that a cycle is never taken for a swell."""
    x, seen = batch.residuals, batch.observed.astype(float)
    usable, time = seen[2:] * seen[1:-1] * seen[:-2], np.arange(len(x))[:, None]
    line = _orthonormal([seen, seen * time])
    basis = line[: 1 + batch.linear]
    # A swell is one wave as long as the series. With a trend, the line stands for its sine.
    spans, which = np.unique(batch.span, return_inverse=True)
    angle = 2 * np.pi * (time + 0.5) / spans
    waves = [_without(wave(angle)[:, which] * seen, basis) for wave in (np.cos, np.sin)[: 2 - batch.linear]]
    at, level_again = _best_step(batch, usable, basis)

    triples, plain = total(usable), _autoregression(x, usable)[0]
    step, swell, straight = (
        (triples - 2) * np.log(plain / _autoregression(rest, usable)[0])
        for rest in (level_again, _without(x, _orthonormal(waves)), _without(x, line))
    )
    no_walk = np.minimum((triples - 3) * np.log(_unit_root_squares(x, usable) / plain), NO_WALK_LIMIT)
    threshold = THRESHOLD + 2 * np.log(np.maximum(triples / LONG, 1))
    needed = np.maximum(threshold - NO_WALK_SHARE * no_walk, straight + BEYOND_A_LINE)
    found = (np.maximum(step, swell) > needed) & (triples >= LEAST_TRIPLES)
    rises = total((x - level_again) * (time >= at)) > 0
    return Shifts(np.where(found & (step > swell), at, 0), rises, found & (step <= swell))
