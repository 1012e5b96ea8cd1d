"""How shared good and bad years make the estimates of different sites err together.

Two sites' estimates have the covariance r² · m / √(m_i m_j) · a_i a_j′. Here r is the correlation of their yearly
shocks, m the number of years they share, m_i and m_j their own numbers of years, and a is a site's influence: how
its estimates respond to chance fluctuations at each frequency. No coordinates are needed.

A least-squares estimate errs by a weighted sum of the yearly shocks, with the weights h = (X′X)⁻¹X′. Where those are
known, two sites' estimates correlate as r · cos(h_i, h_j). For a lag that cosine is itself about r, which gives r²
again. For the effect of weather that the sites share it is about one.
"""

from dataclasses import dataclass

import numpy as np

from ..numerics.ar import Array, pair

FREQUENCIES = 48
ECHOES = 4
# Fewer shared years say next to nothing about a correlation, and can tie two estimates together only weakly.
LEAST_SHARED = 5
# Pairs of sites held in memory at once.
BLOCK_PAIRS = 2**19
# Undoing a heavier dilution of the shocks by observation error would only magnify their noise.
LEAST_SIGNAL = 0.3


@dataclass(frozen=True)
class Influence:
    """For one year of data at each site."""

    covariance: Array  # (S, order, order), large-sample, of the estimates
    rows: Array  # (S, order, FREQUENCIES); their products are the correlations of two sites' estimates when r = 1


def influence(phi: Array, share: Array | None = None) -> Influence:
    """From Whittle's likelihood at the truths `phi`, (S, order). `share` (S,) is the variance due to observation error.

    With f the spectrum, the scores are s_k(ω) = ∂ log f / ∂φ_k less their regression on the score of the innovation
    variance, the information is I = mean(s s′) / 2, and the influence is I⁻¹ s. Without observation error, this is
    Γ⁻¹Z in the frequency domain: Z the impulse responses at the lags, and Γ = ZZ′.
    """
    phi1, phi2 = (value[:, None] for value in pair(phi))
    omega = np.pi * (np.arange(FREQUENCIES) + 0.5) / FREQUENCIES
    one, two = np.cos(omega), np.cos(2 * omega)
    spectrum = 1 / (1 + phi1**2 + phi2**2 - 2 * phi1 * (1 - phi2) * one - 2 * phi2 * two)
    error = 0.0 if share is None else (share / (1 - share))[:, None] * spectrum.mean(axis=1, keepdims=True)
    signal = (spectrum / (spectrum + error))[:, None]
    slopes = np.stack([(1 - phi2) * one - phi1, two - phi1 * one - phi2][: phi.shape[1]], axis=1)
    scores = 2 * slopes * spectrum[:, None] * signal
    scores -= signal * (scores * signal).sum(axis=2, keepdims=True) / (signal**2).sum(axis=2, keepdims=True)
    covariance = np.linalg.inv(scores @ scores.swapaxes(1, 2) / (2 * FREQUENCIES))
    rows = covariance @ scores
    rows /= np.linalg.norm(rows, axis=2, keepdims=True)
    # Sites share their signal and not their errors, while r is measured on both, over all frequencies alike.
    dilution = np.sqrt(signal).mean(axis=2, keepdims=True) ** 2
    return Influence(covariance.astype(float), rows * signal / np.maximum(dilution, LEAST_SIGNAL))


@dataclass(frozen=True)
class Synchrony:
    mean: Array  # of r, over the pairs that share enough years; NaN if there are none
    strength: Array  # the root mean square of r, less what chance adds
    product: Array  # (K, K, S, p): V B, for V the covariances between different sites
    apart: Array  # the same, of sites in different clusters only


def synchrony(
    shocks: Array,
    rows: Array,
    basis: Array,
    linear: bool,
    yearly: Array | None = None,
    clusters: np.ndarray | None = None,
    lags: int = 0,
) -> Synchrony:
    """`shocks` is (S, years) with NaN where a site has none, `rows` (S, K, frequencies) the influences times the
    standard errors, and `basis` B is (S, p). Given `yearly`, the h (S, K, years), `rows` are their `echoes`.

    V has S² entries, so it is made a block at a time and never kept. Leading axes, if any, are separate surveys.
    """
    *surveys, size, terms, _ = rows.shape
    seen = (~np.isnan(shocks)).astype(float)
    e = np.nan_to_num(shocks)
    squares, root = e * e, np.sqrt(seen.sum(axis=-1, keepdims=True))
    products = np.zeros((1 if clusters is None else 2, *surveys, terms, terms, size, basis.shape[-1]))
    totals = np.zeros((4, *surveys))
    height = max(1, BLOCK_PAIRS // root.size)
    for start in range(0, size, height):
        block = slice(start, start + height)
        i, j = (..., block, slice(None)), (..., slice(start, size), slice(None))
        shared = seen[i] @ seen[j].mT
        m = np.maximum(shared, LEAST_SHARED)
        left, right = e[i] @ seen[j].mT, seen[i] @ e[j].mT
        spread = (squares[i] @ seen[j].mT - left * left / m) * (seen[i] @ squares[j].mT - right * right / m)
        usable = np.triu((shared >= LEAST_SHARED) & (spread > 0), 1)
        r = (e[i] @ e[j].mT - left * right / m) * usable / np.sqrt(np.where(usable, spread, 1))
        overlap = shared / (root[i] * root[j].mT) * usable
        # Chance alone makes r² about 1 / (m − 1). Left in, or clipped at zero, it would add up over the pairs and
        # make 85 independent sites look like 20. A trend fitted to the same years takes one more degree of freedom.
        chance = (1 - r * r) / (m - 2 - overlap**3 if linear else m - 2) * overlap
        tie = r * r * overlap - chance
        for a, b in np.ndindex(terms, terms):
            v = rows[..., a, :][i] @ rows[..., b, :][j].mT
            if yearly is None:
                v *= tie
            else:
                # Each site's own lags take another part out of its residuals, which then agree less than the shocks.
                kept = np.maximum(1 - lags * (1 - r * r) / (m - 2), 0.5)
                v = (r * (yearly[..., a, :][i] @ yearly[..., b, :][j].mT) - chance * v) / kept
            parts = [v] if clusters is None else [v, v * (clusters[block, None] != clusters[start:])]
            for product, part in zip(products, parts, strict=True):
                product[..., a, b, :, :][i] += part @ basis[j]
                product[..., b, a, :, :][j] += part.mT @ basis[i]
        totals += [one.sum(axis=(-2, -1)) for one in (usable, r, tie, overlap)]
    pairs, correlations, ties, overlaps = totals
    mean = correlations / np.where(pairs, pairs, np.nan)
    return Synchrony(mean, np.sqrt(np.maximum(ties, 0) / np.where(pairs, overlaps, 1)), products[0], products[-1])


def unit(rows: Array) -> Array:
    """Each row scaled to length one."""
    return rows / np.linalg.norm(rows, axis=-1, keepdims=True)


def echoes(shocks: Array, yearly: Array) -> Array:
    """(S, K, ECHOES): how h (S, K, years) correlates with the site's own shocks of one, two, ... years before.

    So far as it does, as for a lag or a predator, two sites whose shocks agree by chance have their h agree too.
    """
    e, h = unit(np.nan_to_num(shocks))[..., None, :], unit(yearly)
    return np.stack([np.vecdot(e[..., :-k], h[..., k:]) for k in range(1, ECHOES + 1)], axis=-1)


def error_correlation(residuals: Array, h: Array, lagged: bool = True, lags: int = 0) -> Array:
    """(S, S), of the sites' least-squares estimates of a term, from their residuals and its row of (X′X)⁻¹X′.

    Both are (S, years), with NaN in years that a site lacks. Unless `lagged`, what chance adds for a lag is left in,
    which errs on the wide side. `lags` of the columns of X are the site's own past.
    """
    own, yearly = np.eye(len(h)), unit(np.nan_to_num(h))[:, None]
    return own + synchrony(residuals, lagged * echoes(residuals, yearly), own, False, yearly, lags=lags).product[0, 0]
