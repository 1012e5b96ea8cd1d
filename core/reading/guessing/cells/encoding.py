"""The encoding of a text file. A wrong guess can misspell a name, but never changes a number."""

import codecs
import re

from ....messages import choice
from ...formats.delimited import MIXED, STRAY_BYTE
from ..draft import Draft
from ..shares import NEARLY_ALL

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FIELD = re.compile(rb"[^\r\n\t,;]+")
_FOREIGN = re.compile(r"[^\x00-\x7f]+")
_WESTERN_SIGNS = "°µ±²³×–—‘’“”„…€£§«»´·‰†½\xa0"
_LEGACY = ["cp1250", "cp1251", "cp1253", "cp1257", "gb18030", "big5", "cp949", "euc_jp", "mac_roman", "cp850"]
_SAMPLE = 1 << 16
_MOST_FIELDS = 500


def guess_encoding(data: bytes, draft: Draft) -> bool:
    """Returns whether the encoding is known, as against guessed."""
    name = draft.given.encoding or _marked(data)
    if name is None and (data.isascii() or not STRAY_BYTE.search(data.decode(errors="surrogateescape"))):
        name = "utf-8"
    draft.decide(encoding=name or _guess(data, draft))
    return name is not None


def _marked(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    # Without a mark, UTF-16 shows in the zero half of every digit and separator.
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) > max(min(len(data), _SAMPLE) / 5, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _guess(data: bytes, draft: Draft) -> str:
    fields = _foreign_fields(data)
    as_utf8 = b" ".join(fields).decode(errors="surrogateescape")
    strays = len(STRAY_BYTE.findall(as_utf8))
    mixed = data.startswith(codecs.BOM_UTF8) or sum(map(len, _FOREIGN.findall(as_utf8))) >= 2 * strays > 0
    likely = None if mixed else "shift-jis" if _is_japanese(fields) else "windows-1252" * _is_western(fields)
    name = likely or (MIXED if mixed else _detect(fields))
    remedy = choice("If names are misspelt, choose another encoding", encoding=...)
    report = draft.say if likely else draft.warn
    report("encoding", f"The file does not state its encoding, and was read as {name}.", remedy)
    return name


def _foreign_fields(data: bytes) -> list[bytes]:
    """Distinct cells that are not ASCII. A detector given the whole file would see little but digits."""
    fields: dict[bytes, None] = {}
    for match in _FIELD.finditer(data):
        if not match[0].isascii():
            fields[match[0][:_SAMPLE]] = None
            if len(fields) == _MOST_FIELDS:
                break
    return list(fields)


def _is_japanese(fields: list[bytes]) -> bool:
    """Valid Shift-JIS, made of kana and everyday kanji that are not glued into Latin words as `O’Brien` would be."""
    try:
        text = b"\n".join(fields).decode("cp932")
    except UnicodeError:
        return False
    likely = total = 0
    for match in _FOREIGN.finditer(text):
        run = match[0]
        total += len(run)
        before, after = text[match.start() - 1 : match.start()], text[match.end() : match.end() + 1]
        if len(run) > 1 or not (after.islower() or (before.isalnum() and run not in "年区")):
            likely += sum(letter.encode("cp932", "replace")[0] in range(0x81, 0x99) for letter in run)
    return likely > total / 2


def _is_western(fields: list[bytes]) -> bool:
    """Valid Windows-1252, in which accented letters and signs come a few at a time."""
    try:
        runs = _FOREIGN.findall(b"\n".join(fields).decode("cp1252"))
    except UnicodeError:
        return False
    usual = [run for run in runs if len(run) <= 3 and all(c.isalpha() or c in _WESTERN_SIGNS for c in run)]
    return len(usual) >= NEARLY_ALL * len(runs)


def _detect(fields: list[bytes]) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(b"\n".join(fields), cp_isolation=["cp932", "cp1252", *_LEGACY]).best()
    return best.encoding if best else "windows-1252"
