"""A Matplotlib figure that saves itself as journals ask: editable text, its exact size, and enough dots."""

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from PIL import Image

from .design import DPI

# Matplotlib reads these from its global settings only. Hinting would make text measure less than it does in a PDF.
_SETTINGS: Any = {
    "text.hinting": "no_hinting",
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "pdf.fonttype": 42,
    "ps.fonttype": 42,
    "svg.fonttype": "none",
    "svg.hashsalt": "arcorrect",
    "savefig.dpi": DPI,
    "savefig.bbox": None,
    "savefig.facecolor": "auto",
}
SCREEN_DPI = 150
_NO_GLYPH = "Glyph .* missing from|Matplotlib currently does not support"
_UNDATED: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
# Matplotlib's settings and fonts belong to the process, and the dashboard has a thread for each visitor.
_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def print_settings() -> Iterator[None]:
    """In force while a figure is drawn or saved. Letters that no typeface has are reported once, in a note."""
    with _ONE_AT_A_TIME, matplotlib.rc_context(_SETTINGS):
        # The filter stays, since no thread can safely take one back. It holds only for calls from this package.
        warnings.filterwarnings("ignore", _NO_GLYPH, UserWarning, module=re.escape(__package__))
        yield


class Paper(Figure):
    def __init__(self, **pyplot_defaults: Any) -> None:
        """The user's Matplotlib style has no say in its size, ground or layout."""
        super().__init__(dpi=SCREEN_DPI, facecolor="white")
        self.set_layout_engine("none")

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with print_settings():
            super().savefig(*args, **kwargs)

    def to_bytes(self, file_format: str, greyscale: bool = False, dpi: int = DPI) -> bytes:
        """The same figure gives the same bytes. Pictures have no transparency, which publishers refuse."""
        out = io.BytesIO()
        if file_format in _UNDATED:
            self.savefig(out, format=file_format, metadata=_UNDATED[file_format])
            return out.getvalue()
        drawn = io.BytesIO()
        self.savefig(drawn, format="tiff", dpi=dpi)
        picture = Image.open(drawn).convert("L" if greyscale else "RGB")
        picture.save(out, file_format, dpi=(dpi, dpi), **{"compression": "tiff_lzw"} if file_format == "tiff" else {})
        return out.getvalue()
