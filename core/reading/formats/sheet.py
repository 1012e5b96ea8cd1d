"""One table of a file, not yet read."""

from collections.abc import Callable
from dataclasses import dataclass

from .grid import Grid


@dataclass(frozen=True, eq=False)
class Sheet:
    """A sheet of a workbook, an R object or a member of an archive; a plain file is one sheet without a name.

    `load` takes the user's codes for a missing value. It gives a grid, or the bytes of a text whose encoding and
    separator are still to be found.
    """

    name: str
    load: Callable[[tuple[str, ...]], Grid | bytes]
    visible: bool = True
