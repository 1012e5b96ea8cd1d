"""The coming values of a series under a known AR model, with its mean or line and its present state uncertain."""

import numpy as np
from numpy.typing import NDArray

from .ar import Array
from .kalman import whitened
from .state_space import NoisyBatch


def predictive(
    batch: NoisyBatch, series: NDArray[np.intp], psi1: Array, psi2: Array, variance: Array, ahead: int
) -> tuple[Array, Array]:
    """The mean (M, ahead) and the loadings (M, ahead, sources): the values are mean + loadings · N(0, I).

    The series are of equal span, and the M models are as in `restricted_terms`. Values are free of observation error,
    and on the scale of `batch.vectors`. The sources are the constant, the slope if there is one, the two parts of the
    state, and the shock of each year after the next.
    """
    gram, _, (level, carried, a, b, c) = whitened(batch.vectors, batch.noise, series, psi1, psi2, variance)
    count, zero, root = len(gram), np.zeros(len(series)), np.sqrt(np.maximum(a, 1e-300))
    # Carried forward alike: the state of each vector, a Cholesky factor of its covariance, and one shock.
    level = np.vstack([level, root, zero, np.sqrt(variance)])
    carried = np.vstack([carried, b / root, np.sqrt(np.maximum(c - (b / root) ** 2, 0)), zero])
    courses = np.empty((len(level), ahead, len(series)))
    for h in range(ahead):
        courses[:, h] = level
        level, carried = psi1 * (1 - psi2) * level + carried, psi2 * level

    # Generalised least squares, a regressor at a time, on the part of each that its own past does not foretell.
    time = (len(batch.vectors) + 1) / 2 + np.arange(ahead)
    unforeseen = np.array([np.ones(ahead), *[time] * batch.linear, np.zeros(ahead)])[..., None] - courses[:count]
    loadings = np.zeros((count + ahead, ahead, len(series)))
    for k in range(count - 1):
        loadings[k], shares = unforeseen[k] / np.sqrt(gram[k, k]), gram[k + 1 :, k] / gram[k, k]
        unforeseen[k + 1 :] -= shares[:, None] * unforeseen[k]
        gram[k + 1 :, k + 1 :] -= gram[k + 1 :, k, None] * shares
    loadings[count - 1 : count + 1] = courses[count:-1]
    for h in range(1, ahead):
        loadings[count + h, h:] = courses[-1, :-h]
    return -unforeseen[-1].T, loadings.T
