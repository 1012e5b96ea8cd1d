"""The data behind an analysis, as its report and its command name them."""

from dataclasses import dataclass, field
from pathlib import Path

from ..reading import ReadOptions

PASTED_NAME = "pasted-data.txt"


@dataclass(frozen=True)
class DataFile:
    """`about` says where the data come from. `content` is needed for those that the user has in no file."""

    name: str
    options: ReadOptions = field(default_factory=ReadOptions)
    about: str = ""
    sample: Path | None = None
    pasted: bool = False
    content: bytes = field(default=b"", repr=False)
    site_table: str = ""  # the name of a second file, with attributes
    covariate_table: str = ""  # likewise, with covariates
    covariate_options: ReadOptions = field(default_factory=ReadOptions)
