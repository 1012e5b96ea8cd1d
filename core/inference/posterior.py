"""The posterior distribution of ψ on a grid, under a prior that is uniform in each angle arcsin ψ."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import cast

import numpy as np
from contourpy import LineType, contour_generator
from numpy.typing import NDArray
from scipy.interpolate import make_interp_spline
from scipy.ndimage import gaussian_filter1d, maximum_filter

from ..numerics.ar import LIMIT, Array, to_phi
from ..numerics.state_space import NoisyBatch

EDGE = float(np.arcsin(LIMIT))
# By order, the cells along ψ1 and ψ2 in whose middles the likelihood is computed. ψ1 has more, since it sets the
# frequency of a strong cycle, which a series fixes closely.
NODES = {1: (41, 1), 2: (25, 11)}
# A spline carries it to FINER times as many cells, an odd number so that the middles coincide. It is computed there
# too where the spline may misplace the share DOUBT of the probability. A second spline then halves the cells.
FINER = 3
DOUBT = 1e-4
# The grid follows the posterior. It must hold every point whose deviance is within DEPTH of the least (five standard
# deviations), and is laid anew if those take up less than the share TIGHT of an axis.
DEPTH = 25
TIGHT = 0.4
MOST_GRIDS = 10
# Of the search for σ². Most of the fall that it still expects is allowed for, so the error is far smaller.
TOLERANCE = 0.02
HALVINGS = 24
# A density is drawn over the interval of this level, and blurred by a few of its bins.
DRAWN_LEVEL, BINS, BLUR = 0.9998, 300, 2.5

LogLikelihood = Callable[[NDArray[np.intp], Array, Array], Array]
"""For M models, each a row of the batch, a ψ1 and a ψ2; the rows are in rising order."""


def _centres(window: Array, count: int) -> Array:
    """The middles (..., count) of equal cells from window[..., 0] to window[..., 1]."""
    return window[..., :1] + np.diff(window) * (np.arange(count) + 0.5) / count


@cache
def _interpolation(count: int, times: int, degree: int) -> Array:
    """The matrix that takes values at `count` cells to those of a spline at `times` as many."""
    if count == 1:
        return np.eye(1)
    unit = np.array([0.0, 1.0])
    return make_interp_spline(_centres(unit, count), np.eye(count), degree)(_centres(unit, count * times))


def _finer(heights: Array, times: int, degree: int = 3) -> Array:
    across, down = (_interpolation(count, times, degree) for count in heights.shape[1:])
    return across @ heights @ down.T


def _below_top(heights: Array) -> Array:
    return heights - heights.max(axis=(1, 2), keepdims=True)


def _at_cells(log_likelihood: LogLikelihood, rows: NDArray[np.intp], windows: Array, cells: NDArray[np.bool_]) -> Array:
    """The log-likelihood at the chosen `cells` (rows, along ψ1, along ψ2) of these rows' windows."""
    row, *positions = np.nonzero(cells)
    psi = (np.sin(_centres(windows[:, axis], cells.shape[1 + axis]))[row, at] for axis, at in enumerate(positions))
    return log_likelihood(rows[row], *psi)


def _doubtful(coarse: Array) -> NDArray[np.bool_]:
    """The finer cells where cubic and quintic splines disagree, and there is enough probability for that to matter.

    These are by the border, where an almost regular cycle gives the likelihood ridges narrower than a cell.
    """
    cubic, near = _finer(coarse, FINER), (1, FINER, FINER)
    error = maximum_filter(np.abs(cubic - _finer(coarse, FINER, 5)), near)
    height = _below_top(cubic)
    misplaced = np.exp(maximum_filter(height, near)) * np.expm1(np.minimum(error, 3))
    return misplaced > DOUBT * np.exp(height).sum(axis=(1, 2), keepdims=True)


def _followed(window: Array, held: NDArray[np.bool_]) -> tuple[Array, NDArray[np.bool_]]:
    """The next window (B, 2) along an axis whose cells `held` (B, cells) matter, and whether it is needed."""
    cells, width = held.shape[1], np.diff(window)
    ends = np.column_stack([held.argmax(axis=1), cells - held[:, ::-1].argmax(axis=1)])
    cut_off = (ends == [0, cells]) & (np.abs(window) < EDGE)
    margin = np.where(cut_off, 0.5, FINER / cells) * [-1, 1]
    following = np.clip(window[:, :1] + width * (ends / cells + margin), -EDGE, EDGE)
    return following, cut_off.any(axis=1) | (np.diff(following) < TIGHT * width)[:, 0]


@dataclass(frozen=True)
class Posterior:
    """The probability of each cell of a grid of angles. AR(1) has one cell along the second axis, at ψ2 = 0."""

    windows: Array  # (B, 2 axes, 2 ends), in arcsin ψ
    mass: Array  # (B, cells of ψ1, cells of ψ2)

    @classmethod
    def of(cls, batch: NoisyBatch, order: int, nodes: tuple[int, int] | None = None) -> "Posterior":
        def log_likelihood(rows: NDArray[np.intp], psi1: Array, psi2: Array) -> Array:
            return -batch.profile_at(rows, psi1, psi2, TOLERANCE)[0] / 2

        return cls.from_likelihood(log_likelihood, len(batch), order, nodes)

    @classmethod
    def from_likelihood(
        cls, log_likelihood: LogLikelihood, size: int, order: int, nodes: tuple[int, int] | None = None
    ) -> "Posterior":
        nodes = nodes or NODES[order]
        everyone = rows = np.arange(size)
        windows = np.tile([[-EDGE, EDGE], [-EDGE, EDGE] if order == 2 else [0.0, 0.0]], (size, 1, 1))
        following, coarse = windows.copy(), np.empty((size, *nodes))
        for _ in range(MOST_GRIDS):
            windows[rows], cells = following[rows], np.ones((len(rows), *nodes), dtype=bool)
            coarse[rows] = _at_cells(log_likelihood, rows, windows[rows], cells).reshape(cells.shape)
            heights = _below_top(_finer(coarse[rows], FINER))
            again = np.zeros(len(rows), dtype=bool)
            for axis in range(order):
                following[rows, axis], needed = _followed(windows[rows, axis], heights.max(axis=2 - axis) > -DEPTH / 2)
                again |= needed
            rows = rows[again]
            if not len(rows):
                break
        heights, doubtful = _finer(coarse, FINER), _doubtful(coarse)
        if doubtful.any():
            heights[doubtful] = _at_cells(log_likelihood, everyone, windows, doubtful)
        mass = np.exp(_below_top(_finer(heights, 2)))
        return cls(windows, mass / mass.sum(axis=(1, 2), keepdims=True))

    @property
    def order(self) -> int:
        return 1 if self.mass.shape[2] == 1 else 2

    def psi(self, axis: int) -> Array:
        """(B, cells) along one axis."""
        return np.sin(_centres(self.windows[:, axis], self.mass.shape[1 + axis]))

    def expected(self, first: np.ndarray, second: np.ndarray) -> Array:
        """The mean (B, i, j) of f_i(ψ1) g_j(ψ2), from those functions at the cells: (B, cells, i) and (B, cells, j)."""
        return first.swapaxes(1, 2) @ self.mass @ second

    def mean(self) -> Array:
        """Of φ, (B, order)."""
        psi1, psi2 = (self.psi(axis)[..., None] for axis in (0, 1))
        phi1, phi2 = self.expected(psi1, 1 - psi2), self.expected(np.ones_like(psi1), psi2)
        return np.column_stack([phi1[:, 0], phi2[:, 0]])[:, : self.order]

    def distribution(self, coefficient: int) -> Callable[[Array], Array]:
        """The distribution function of φ1 (0) or φ2 (1), which takes and returns (B, values)."""
        if coefficient == 1:
            below = _cumulative(self.mass.sum(axis=1)[..., None], self.windows[:, 1])
            return lambda phi2: below(phi2[..., None])
        below, reach = _cumulative(self.mass, self.windows[:, 0]), 1 - self.psi(1)[:, None]
        return lambda phi1: below(phi1[..., None] / reach)

    def intervals(self, level: float) -> Array:
        """Equal-tailed, (B, order, 2)."""
        tails = np.tile([(1 - level) / 2, (1 + level) / 2], (len(self.mass), 1))
        reach = (self.order, 1)
        return np.stack([_solve(self.distribution(i), tails, reach[i]) for i in range(self.order)], axis=1)

    def cycle(self, level: float) -> tuple[Array, Array]:
        """The probability of a cycle (B,), and the equal-tailed interval of its period in steps if there is one.

        Ever longer cycles pass into a smooth return, and ever shorter ones into alternation. So where a cycle is in
        doubt, the interval runs on to infinity or to two steps on each side that holds more than a tail's probability.
        """
        below, psi2 = _cumulative(self.mass, self.windows[:, 0]), self.psi(1)[:, None]
        parabola = 2 * np.sqrt(np.maximum(-psi2, 0)) / (1 - psi2)

        def up_to(cosine: Array) -> Array:
            # A cycle of frequency ω has φ1 = 2 √−φ2 cos ω.
            return below(cosine[..., None] * parabola)

        ends = up_to(np.tile([-1.0, 1.0], (len(self.mass), 1)))
        probability = np.diff(ends)
        cosines = _solve(up_to, ends[:, :1] + probability * [(1 - level) / 2, (1 + level) / 2], 1)
        unbounded = (probability <= level) & (np.abs(ends - [0, 1]) > (1 - level) / 2)
        return probability[:, 0], np.where(unbounded, [2, np.inf], 2 * np.pi / np.arccos(cosines))

    def histograms(self, row: int) -> list[tuple[Array, Array]]:
        """The edges and heights of each coefficient's density. Smaller cells and a blur keep the grid from showing."""
        mass = np.exp(_finer(np.log(self.mass[[row]] + 1e-300), 5, degree=1))
        smooth, found = Posterior(self.windows[[row]], mass / mass.sum()), []
        for i, (low, high) in enumerate(smooth.intervals(DRAWN_LEVEL)[0]):
            edges = np.linspace(low, high, BINS + 1)
            heights = np.diff(smooth.distribution(i)(edges[None])[0]) / np.diff(edges)
            found.append((edges, gaussian_filter1d(heights, BLUR, mode="reflect")))
        return found

    def draws(self, row: int, size: int) -> Array:
        """Of φ, (size, order): the same every time, and spread more evenly than random ones."""
        cells = np.searchsorted(self.mass[row].cumsum(), (np.arange(size) + 0.5) / size)
        within = np.random.default_rng(0).random((size, 2))
        place = (np.column_stack(np.unravel_index(cells, self.mass.shape[1:])) + within) / self.mass.shape[1:]
        low, high = self.windows[row].T
        return to_phi(np.sin(low + (high - low) * place)[:, : self.order])

    def region(self, row: int, level: float) -> list[Array]:
        """Closed outlines (points, 2) in φ around the most probable cells that together have this probability."""
        ranked = np.sort(self.mass[row].ravel())[::-1]
        least = ranked[np.searchsorted(ranked[:-1].cumsum(), level)]
        # A rim of empty cells, on the window's edge, closes outlines that meet the border.
        heights = np.pad(np.log(self.mass[row].T + 1e-300), 1, constant_values=-1e6)
        axes = zip(self.windows[row], self.mass.shape[1:], strict=True)
        x, y = (np.r_[window[0], _centres(window, cells), window[1]] for window, cells in axes)
        lines = contour_generator(x, y, heights, line_type=LineType.Separate).lines(np.log(least))
        return [to_phi(np.sin(line)) for line in cast(list[Array], lines)]


def _cumulative(mass: Array, window: Array) -> Callable[[Array], Array]:
    """P(ψ ≤ bound) along axis 1 of `mass` (B, cells, columns), for a bound (B, values, columns) in each column."""
    cells, totals = mass.shape[1], mass.cumsum(axis=1)
    low, width = window[:, :1, None], np.diff(window)[..., None]

    def below(bound: Array) -> Array:
        position = np.clip((np.arcsin(np.clip(bound, -1, 1)) - low) / width * cells, 0, cells)
        cell = np.minimum(position.astype(np.intp), cells - 1)
        whole, own = (np.take_along_axis(values, cell, axis=1) for values in (totals, mass))
        return (whole - (cell + 1 - position) * own).sum(axis=2)

    return below


def _solve(rising: Callable[[Array], Array], target: Array, reach: float) -> Array:
    """By bisection between ±reach."""
    x = np.zeros(target.shape)
    for k in range(1, HALVINGS + 1):
        x += np.where(rising(x) < target, reach, -reach) / 2**k
    return x
