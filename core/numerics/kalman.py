"""The Kalman filter of an AR(2) process observed with error, run for many models at once.

The model is y_t = (mean, or line) + x_t + e_t, where x_t = φ1 x_{t−1} + φ2 x_{t−2} + N(0, σ²) is stationary and
e_t ~ N(0, τ_t²) with τ_t² known. Σ is the covariance matrix of y, and X holds the constant and time.
"""

import numpy as np
from numpy.typing import NDArray

from .ar import Array

# A missing year is an observation with this error variance, which leaves the state as it was. Being a power of two,
# it comes out of the determinant again without rounding.
UNSEEN_BITS = 100
UNSEEN = 2.0**UNSEEN_BITS
# The determinant is a running product, whose exponent is set aside before it can overflow.
STEPS_IN_RANGE = 8
# So many models keep the filter's arrays within the processor's cache.
BLOCK = 8192


def restricted_terms(
    vectors: Array, noise: Array, series: NDArray[np.intp], psi1: Array, psi2: Array, variance: Array
) -> tuple[Array, Array]:
    """The two terms of −2 log restricted likelihood: the weighted residual sum of squares, and log |Σ| |X′Σ⁻¹X|.

    `vectors` (time, columns of X and then y, B) and `noise` (time, B), which is τ², describe B series. The other
    arguments and the results are (M,): model i has its own ψ and σ², and is for series `series[i]`, in rising order.
    """
    squares, log_volume = np.empty((2, len(series)))
    size = -(-len(series) // -(-len(series) // BLOCK))
    for start in range(0, len(series), size):
        part = slice(start, start + size)
        gram, log_volume[part], _ = whitened(vectors, noise, series[part], psi1[part], psi2[part], variance[part])
        for k in range(len(gram) - 1):
            log_volume[part] += np.log(gram[k, k])
            gram[k + 1 :, k + 1 :] -= gram[k + 1 :, k, None] * (gram[k + 1 :, k] / gram[k, k])
        squares[part] = gram[-1, -1]
    return squares, log_volume


def whitened(
    vectors: Array, noise: Array, series: NDArray[np.intp], psi1: Array, psi2: Array, variance: Array
) -> tuple[Array, Array, tuple[Array, ...]]:
    """The lower triangle of [X y]′ Σ⁻¹ [X y], (vectors, vectors, M); log |Σ|, (M,); and the next year's state.

    The state is (x_t, φ2 x_{t−1}). Its predicted covariance is [[a, b], [b, c]], and its predicted mean, for each of
    the vectors, is (level, carried). Arithmetic is in place, since allocation would take as long as the sums.
    """
    phi1, phi2, phi2_squared = psi1 * (1 - psi2), psi2, psi2 * psi2
    a = variance / ((1 - psi1 * psi1) * (1 - phi2_squared))
    b, c = a * psi1 * phi2, a * phi2_squared
    size, count = len(series), vectors.shape[1]
    level, carried, surprise, work = np.zeros((4, count, size))
    precision, kept, gain, spare = np.empty((4, size))
    gram = np.zeros((count, count, size))
    determinant, exponent = np.ones(size), -UNSEEN_BITS * (noise == UNSEEN).sum(axis=0)[series]
    first, repeats = series[0], np.bincount(series - series[0])
    own = slice(first, first + len(repeats))
    for t, (seen, tau2) in enumerate(zip(vectors[..., own], noise[:, own], strict=True)):
        seen, tau2 = seen.repeat(repeats, axis=1), tau2.repeat(repeats)
        # The prediction error has the variance F = a + τ².
        np.add(a, tau2, out=precision)
        determinant *= precision
        if t % STEPS_IN_RANGE == STEPS_IN_RANGE - 1:
            determinant, bits = np.frexp(determinant)
            exponent += bits
        np.divide(1.0, precision, out=precision)
        np.multiply(tau2, precision, out=kept)
        np.multiply(b, precision, out=gain)
        np.subtract(seen, level, out=surprise)
        for i in range(count):
            np.multiply(surprise[i], precision, out=spare)
            gram[i, : i + 1] += np.multiply(surprise[: i + 1], spare, out=work[: i + 1])

        # The filtered x_t is y_t less the share τ² / F of the prediction error. From it comes the next mean.
        seen -= np.multiply(surprise, kept, out=work)
        np.multiply(surprise, gain, out=level)
        level += carried
        level += np.multiply(seen, phi1, out=work)
        np.multiply(seen, phi2, out=carried)

        # The filtered covariance, then the next predicted one.
        c -= np.multiply(b, gain, out=spare)
        a *= kept
        b *= kept
        np.multiply(a, phi1, out=spare)
        spare += b
        b += spare
        b *= phi1
        b += c
        np.multiply(a, phi2_squared, out=c)
        np.add(b, variance, out=a)
        np.multiply(spare, phi2, out=b)
    determinant, bits = np.frexp(determinant)
    return gram, np.log(determinant) + np.log(2) * (exponent + bits), (level, carried, a, b, c)
