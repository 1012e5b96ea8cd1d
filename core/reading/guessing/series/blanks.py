"""Whether a blank among names or years stands for the one above it."""

import numpy as np
from numpy.typing import NDArray

from ..draft import Draft

_MOST_FILLED = 0.6


def stands_for_above(codes: NDArray[np.int32], draft: Draft) -> bool:
    """A name typed once above its block is never typed twice running, and leaves many blanks."""
    filled = codes != 0
    if filled.all() or draft.given.blanks:
        return draft.given.blanks == "above" and not filled.all()
    return bool(filled[0] and filled.mean() <= _MOST_FILLED and not (filled[1:] & (codes[1:] == codes[:-1])).any())
