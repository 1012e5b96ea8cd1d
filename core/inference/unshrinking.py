"""The estimate under observation error: the posterior mean, with most of its pull towards the middle undone.

Among all estimators, the one that minimises mean squared error + λ · bias² over a range of truths is the posterior
mean of φ − λ b(φ), where b is its own bias. So the move from the posterior mean of φ is taken to be the posterior
mean of a polynomial in ψ. Its coefficients are fitted to simulations, and vary with n and with the error's share.
"""

import json
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from ..numerics.ar import LIMIT, Array, pair, to_psi
from ..numerics.state_space import NoisyBatch
from .posterior import Posterior
from .stored_tables import FOLDER

FILE = "unshrinking.json"
DEGREE = 5
# The coefficients are interpolated linearly in 1/n and in the share. They are zero at the last knot of each: a long
# series has no bias, and one that is almost all error says too little to be corrected.
LENGTHS = (10, 17, 35, 120, np.inf)
SHARES = (0.0, 0.15, 0.45, 0.85)
# The estimate stays inside the posterior's interval of this level, whatever level the user chooses.
ROOM_LEVEL = 0.95
# The truths to which the coefficients are fitted have each |ψ| up to this.
EDGE = 0.95
# The triangle is SIDES · φ ≤ LIMIT.
SIDES = np.array([[1, LIMIT], [-1, LIMIT], [0, -1]])


@dataclass(frozen=True)
class Evidence:
    """What the estimate is made from, for B series."""

    mean: Array  # (B, order), the posterior mean of φ
    room: Array  # (B, order, 2), its interval at ROOM_LEVEL
    moments: Array  # (B, terms), the posterior means of the products of Chebyshev polynomials T_i(ψ1) T_j(ψ2)
    n: np.ndarray
    share: Array

    @classmethod
    def of(cls, posterior: Posterior, batch: NoisyBatch) -> "Evidence":
        first, second = (
            chebvander(posterior.psi(0), DEGREE),
            chebvander(posterior.psi(1), DEGREE * (posterior.order - 1)),
        )
        moments = posterior.expected(first, second).reshape(len(batch), -1)
        return cls(posterior.mean(), posterior.intervals(ROOM_LEVEL), moments, batch.n, batch.effective_share())

    def features(self) -> Array:
        """(B, lengths × shares × terms): the move is linear in these."""
        by_length, by_share = _weights(-1 / self.n, -1 / np.array(LENGTHS)), _weights(self.share, np.array(SHARES))
        return np.einsum("bl,bs,bt->blst", by_length, by_share, self.moments).reshape(len(self.n), -1)

    def moved(self, move: Array) -> Array:
        """The mean plus `move` (B, order), which is shortened smoothly as it nears an interval's end or the border."""
        sides = SIDES[:, : move.shape[1]]
        steps = np.hstack([-move, move, (move[:, None] * sides).sum(axis=2)])
        gaps = [self.mean - self.room[..., 0], self.room[..., 1] - self.mean]
        gaps.append(LIMIT - (self.mean[:, None] * sides).sum(axis=2))
        used = np.maximum(steps, 0) / np.maximum(np.hstack(gaps), 1e-12)
        return self.mean + move / (1 + (used**4).sum(axis=1, keepdims=True)) ** 0.25


def _weights(x: Array, knots: Array) -> Array:
    """Those of linear interpolation, (B, knots − 1): the last knot's is left out."""
    return np.column_stack([np.interp(x, knots, unit) for unit in np.eye(len(knots))[:-1]])


def key(order: int, linear: bool) -> str:
    return f"AR({order}), {'linear trend' if linear else 'no trend'}"


@cache
def _shipped() -> dict[str, Array]:
    stored = json.loads((FOLDER / FILE).read_text(encoding="utf-8"))["coefficients"]
    return {name: np.array(values) for name, values in stored.items()}


def _not_inwards(move: Array, mean: Array, posterior: Posterior) -> Array:
    """The move, without the part that would draw ψ1 in from beyond EDGE.

    No truth lay out there, so the coefficients pull such a series back, along the posterior's narrow side: a long
    cycle would get a period shorter than its own interval allows. That part fades out as the probability beyond EDGE
    rises from a quarter to a half.
    """
    beyond = (posterior.mass.sum(axis=2) * (np.abs(posterior.psi(0)) > EDGE)).sum(axis=1)
    psi1, (move1, move2) = to_psi(mean)[:, 0], pair(move)
    # ψ1 = φ1 / (1 − φ2) changes in proportion to this.
    change = move1 + psi1 * move2
    kept = move1 - change * (change * psi1 < 0) * np.clip(4 * beyond - 1, 0, 1)
    return np.column_stack([kept, move[:, 1:]])


def estimate(posterior: Posterior, batch: NoisyBatch) -> Array:
    """φ, (B, order)."""
    evidence, coefficients = Evidence.of(posterior, batch), _shipped()[key(posterior.order, batch.linear)]
    move = (evidence.features()[:, None] * coefficients).sum(axis=2)
    return evidence.moved(_not_inwards(move, evidence.mean, posterior))
