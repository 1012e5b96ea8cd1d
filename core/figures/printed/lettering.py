"""Text in print: its sizes, its typefaces, and that it is never taken for a formula."""

import re
import textwrap
from collections.abc import Iterable
from functools import cache
from typing import Any

from matplotlib import font_manager
from matplotlib.text import Text

from ..palette import INK

SMALL, NORMAL = 7, 8
"""In points. Journals refuse smaller text."""
PREFERRED = ("Arial", "Helvetica", "Liberation Sans")
BUNDLED = "DejaVu Sans"


@cache
def _letters(family: str) -> frozenset[str]:
    try:
        path = font_manager.findfont(font_manager.FontProperties(family=[family]), fallback_to_default=False)
        return frozenset(map(chr, font_manager.get_font(path).get_charmap()))
    except (OSError, RuntimeError, ValueError):
        return frozenset()


@cache
def _installed() -> list[str]:
    """Upright faces of normal weight, sans-serif first. "Last Resort" claims every letter, and draws none."""
    names = {
        font.name
        for font in font_manager.fontManager.ttflist
        if font.style == "normal" and font.weight in (400, "normal") and not font.name.startswith("Last Resort")
    }
    return sorted(names, key=lambda name: ("Sans" not in name and "Gothic" not in name, name))


class Lettering:
    """The typefaces of one figure: the usual ones, and any installed one that the user's words need."""

    def __init__(self, words: Iterable[str], rename: Iterable[tuple[str, str]] = ()) -> None:
        self.rename, self.renamable = dict(rename), dict[str, str]()
        self.families = [*[name for name in PREFERRED if name in _installed()][:1], BUNDLED]
        wanted = {letter for text in (*words, *self.rename.values()) for letter in text if letter.isprintable()}
        self.missing = wanted.difference(*map(_letters, self.families))
        self.shortened = False
        for family in _installed():
            if not self.missing:
                break
            if self.missing & _letters(family):
                self.families.append(family)
                self.missing -= _letters(family)

    def named(self, key: object, usual: str | None = None) -> str:
        """The user's name for a series, a group or an axis, or else the usual one. `renamable` collects those."""
        self.renamable[str(key)] = usual = str(key) if usual is None else usual
        return self.rename.get(str(key), usual)

    def style(self, size: float = SMALL, colour: str = INK) -> dict[str, Any]:
        return {"fontsize": size, "color": colour, "fontfamily": self.families, "parse_math": False, "usetex": False}

    def apply(self, texts: Iterable[Text], size: float = SMALL, colour: str = INK) -> None:
        for text in texts:
            text.set(**self.style(size, colour))

    def plain(self, text: object, longest: int = 60) -> str:
        """The user's text on one line, shortened in the middle if need be."""
        words = "".join(letter for letter in " ".join(str(text).split()) if letter.isprintable())
        if len(words) > longest:
            words = f"{words[: longest // 2]}…{words[-(longest // 2 - 1) :]}"
            self.shortened = True
        return words

    def names(self, texts: Iterable[object], longest: int) -> list[str]:
        """Long ones lose first the words that all share, and then their middle, unless that makes two of them alike."""
        whole = [self.plain(text, 200) for text in texts]
        long = {text for text in whole if len(text) > longest}
        shared = set.intersection(*(set(text.split()) for text in long)) if len(long) > 1 else set()
        telling = {text: _without(text, shared) for text in long}
        self.shortened |= bool(long)
        for forms in ({text: self.plain(telling[text], longest) for text in long}, telling):
            names = [forms.get(text, text) for text in whole]
            if len(set(names)) == len(set(whole)):
                return names
        return whole

    def wrapped(self, texts: Iterable[object], letters: int, lines: int) -> list[str]:
        """On at most so many lines of so many letters."""
        whole = [self.plain(text, 200) for text in texts]
        broken = [textwrap.wrap(text, letters) for text in whole]
        if all(len(own) <= lines for own in broken):
            return ["\n".join(own) for own in broken]
        # Lines that break between words are not full.
        short = self.names(whole, letters if lines == 1 else int(0.7 * letters * lines))
        return [textwrap.fill(name, letters) for name in short]


def _without(text: str, words: set[str]) -> str:
    """With one ellipsis for each run of these words."""
    return re.sub("…( …)+", "…", " ".join("…" if word in words else word for word in text.split()))
