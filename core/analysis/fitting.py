"""Fits and corrects series, a batch at a time."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from ..inference.sampling import LARGE_BATCH
from ..numerics.ar import Array
from ..series import Series
from ..settings import Settings
from .corrections import corrector_for
from .corrections.corrector import MOST_SERIES
from .fits import Fits
from .originals import fit_originals

Progress = Callable[[float], None]

MOST_CELLS = 2**19
# With smaller batches, or more threads, they would only wait for Python's lock.
LEAST_FOR_THREADS, MOST_THREADS = LARGE_BATCH, 4


def batches(series: Sequence[Array] | Array, most: int = MOST_SERIES) -> Iterator[np.ndarray]:
    """Indices of series to fit together: all with gaps or all without, and alike in length, so little is padding."""
    span = np.array([len(values) for values in series])
    kind = np.array([np.isnan(values).any() for values in series]) + 2 * np.frexp(span // 64)[1]
    for alike in (np.flatnonzero(kind == k) for k in np.unique(kind)):
        size = int(np.clip(MOST_CELLS // span[alike].max(), 1, most))
        yield from np.split(alike, range(size, len(alike), size))


def _each_batch(work: Callable[[np.ndarray], int], parts: Sequence[np.ndarray]) -> Iterator[int]:
    """The results in order. NumPy lets threads work side by side, which a large file is worth."""
    if sum(len(part) >= LEAST_FOR_THREADS for part in parts) < 2:
        yield from map(work, parts)
        return
    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS)) as pool:
        try:
            yield from pool.map(work, parts)
        finally:
            pool.shutdown(cancel_futures=True)


def fit_series(series: Sequence[Series], settings: Settings, progress: Progress | None = None) -> Fits:
    """Fits admitted series. The rows of perfectly regular ones stay blank."""
    fits, corrector, done = Fits.blank(len(series), settings.order), corrector_for(settings), 0

    def fit(rows: np.ndarray) -> int:
        irregular, originals = fit_originals([series[i] for i in rows], settings)
        if originals:
            fits.fill(rows[irregular], corrector.correct(originals))
        return len(rows)

    for count in _each_batch(fit, list(batches([one.values for one in series], corrector.most_series))):
        done += count
        if progress:
            progress(done / len(series))
    return fits


def fit_values(values: Sequence[Array] | Array, settings: Settings) -> Fits:
    """`fit_series` for bare values, such as simulated ones."""
    return fit_series([Series("", one) for one in values], settings)
