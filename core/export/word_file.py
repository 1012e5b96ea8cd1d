"""A Word file to start a paper from: Methods, Results, rounded tables, and figures with their captions."""

import io
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd
from docx import Document
from docx.enum.section import WD_ORIENT
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm, Pt, RGBColor

from ..analysis.selection import fitted
from ..analysis.terms import effect_labels
from ..errors import InputError
from ..prose import wording
from ..prose.headline import cautions
from ..prose.note_sentences import message
from ..prose.paper_table import as_text, effect_entries, interval_name, paper_table
from ..prose.results_paragraph import effect_results, results_paragraph
from .contents import Contents
from .parts import grouped_notes
from .spreadsheets import CONTROL

if TYPE_CHECKING:
    from docx.document import Document as Word

    from ..figures.printed.drawing import Drawing

# Word is slow to open a longer table, and no journal prints one.
MOST_ROWS = 500
# The most series whose intervals, and whose names, the main figure has room for.
WITH_INTERVALS, WITH_NAMES = 5, 12
PICTURE_DPI = 300
# In millimetres: A4, with room for a figure of two columns.
_PAGE, _MARGIN, _TALLEST = (210, 297), 17.5, 215
# A letter's width in millimetres, in a wide typeface; and the room between columns, in letters.
_LETTER, _PADDING = 1.9, 1
_RULE = '<w:{0} w:val="single" w:sz="6" w:color="000000"/>'


def _text(words: str) -> str:
    return CONTROL.sub("", words.encode(errors="replace").decode())


def _blank() -> "Word":
    word = Document()
    word.core_properties.author = word.core_properties.comments = ""
    for name, size in (("Normal", 11), ("Heading 1", 14), ("Heading 2", 11), ("Caption", 10), ("No Spacing", 8)):
        style = word.styles[name]
        # The template's theme would overrule the typeface.
        style.element.get_or_add_rPr()._remove_rFonts()
        style.font.name, style.font.size, style.font.color.rgb = "Times New Roman", Pt(size), RGBColor(0, 0, 0)
    word.styles["Caption"].font.bold = False
    _page(word.sections[0], upright=True)
    return word


def _page(section: Any, upright: bool) -> None:
    section.orientation = WD_ORIENT.PORTRAIT if upright else WD_ORIENT.LANDSCAPE
    section.page_width, section.page_height = map(Mm, _PAGE if upright else _PAGE[::-1])
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(_MARGIN)


def _caption(word: "Word", name: str, words: str, above: bool) -> None:
    caption = word.add_paragraph(style="Caption")
    caption.add_run(f"{name}. ").bold = True
    caption.add_run(_text(words))
    caption.paragraph_format.keep_with_next, caption.paragraph_format.space_before = above, Pt(12 if above else 0)


def _longest_line(cell: str) -> int:
    return min(max(map(len, cell.split("\n"))), 32)


def _table(word: "Word", cells: pd.DataFrame) -> None:
    """Ruled as in a journal. The headings are repeated on each page, and no row is split between two."""
    rows = [list(cells.columns), *cells[:MOST_ROWS].to_numpy().tolist()]
    # In letters: a heading may break at any space, and any other cell where it is long.
    letters = [
        _PADDING + max(len(heading) // 2, *(len(one) + 1 for one in heading.split()), *map(_longest_line, own))
        for heading, *own in zip(*rows, strict=True)
    ]
    letter = min(_LETTER, (_PAGE[1] - 2 * _MARGIN) / sum(letters))
    widths, size = [Mm(count * letter) for count in letters], Pt(8 if letter == _LETTER else 7)
    table, style = word.add_table(0, len(widths)), word.styles["No Spacing"].style_id
    table.autofit = False
    margins = '<w:left w:w="30" w:type="dxa"/><w:right w:w="30" w:type="dxa"/>'
    table._tbl.tblPr.insert_element_before(
        parse_xml(f"<w:tblCellMar {nsdecls('w')}>{margins}</w:tblCellMar>"), "w:tblLook"
    )
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    for i, texts in enumerate(rows):
        row, rules = table.add_row(), ["top"] * (i == 0) + ["bottom"] * (i in (0, len(rows) - 1))
        row._tr.get_or_add_trPr().extend(map(OxmlElement, ["w:cantSplit", "w:tblHeader"][: 1 + (i == 0)]))
        for cell, text in zip(row.cells, texts, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph._p.style, paragraph.paragraph_format.space_before = style, Pt(2)
            font = paragraph.add_run(_text(text)).font
            font.bold, font.size = i == 0 or None, size
            if rules:
                borders = f"<w:tcBorders {nsdecls('w')}>{''.join(map(_RULE.format, rules))}</w:tcBorders>"
                cell._tc.get_or_add_tcPr().append(parse_xml(borders))


def _estimates(rows: pd.DataFrame) -> pd.DataFrame:
    """Narrow enough for a page: the interval of φ₁ − 1 follows from that of φ₁, and p stands under its verdict."""
    cells = as_text(rows, [replace(one, intervals=()) if one.heading == "φ₁ − 1" else one for one in paper_table(rows)])
    if "p" in cells:
        cells["Regulation"] += cells.pop("p").map(
            lambda p: p and f"\n(p {p.replace('<', '< ') if '<' in p else f'= {p}'})"
        )
    return cells.replace(
        {"Regime": {"two-year alternation": "two-year\nalternation", "smooth return": "smooth\nreturn"}}
    )


def _tables(contents: Contents) -> Iterator[tuple[str, pd.DataFrame, str]]:
    """Each with the paragraph that refers to it, and its caption."""
    if len(rows := fitted(contents.table)):
        brackets = f"{interval_name(rows)}s are in brackets."
        yield (
            "fit",
            _estimates(rows),
            f"Original and bias-corrected AR({contents.analysis.settings.order}) estimates. n is the number of "
            f"observations, and φ₁ − 1 the direct density dependence, corrected. Regimes follow from the corrected "
            f"estimates. {brackets}",
        )
        if entries := effect_entries(rows):
            cells = as_text(rows, entries, " " if len(entries) < 10 else "\n")
            yield "effects", cells, f"Effects on growth, per unit of each covariate. {brackets}"
    yield from ((part.command, part.rounded, part.caption) for part in contents.parts if len(part.rounded))


def _drawings(contents: Contents) -> Iterator[tuple[str, "Drawing"]]:
    count, asked = len(fitted(contents.table)), contents.comparison.question if contents.comparison else None
    main: dict[str, Any] = {"labels": count <= WITH_NAMES or None, "intervals": count <= WITH_INTERVALS}
    designs: list[tuple[str, dict[str, Any]]] = [("fit", main)]
    designs += [("effects", {"kind": "effects"})] * bool(effect_labels(contents.table))
    for part in contents.parts:
        if asked is None or part.record is not contents.comparison:
            designs.append((part.command, {"record": part.record}))
        elif "by" in asked:
            designs.append((part.command, {"kind": "attribute", "by": asked["by"], "cluster": asked.get("cluster")}))
        else:
            main |= {"means": True, "cluster": asked.get("cluster")}
    for owner, design in designs:
        # With nothing fitted there is nothing to draw, and the text says so.
        with suppress(InputError):
            yield owner, contents.drawing(**design)


def _to_check(contents: Contents) -> Iterator[str]:
    """Warnings and notes without their remedies, which are the program's."""
    outcomes, rows = contents.analysis.outcomes, contents.table.index
    notes = [list(map(message, outcomes.notes[i])) for i in rows]
    noted = {note.kind for own in notes for note in own}
    yield from filter(None, [contents.filtered, *(c.text for c in cautions(contents.analysis) if c.kind not in noted)])
    yield from (
        one.text for one in grouped_notes([outcomes.series[i] for i in rows], notes, ~outcomes.fits.fitted[rows])
    )
    for part in contents.parts:
        yield from (f"{part.title}. {one.text}" for one in (*contents.warnings_of(part), *part.notes))


def word_file(contents: Contents) -> bytes:
    word, tables, drawings = _blank(), list(_tables(contents)), list(_drawings(contents))
    word.add_heading("Methods")
    for text in contents.method_paragraphs:
        word.add_paragraph(_text(text))
    word.add_heading("Results")
    results = {"fit": [results_paragraph(contents.table)], "effects": effect_results(contents.table)}
    for name, sentences in (results | {part.command: list(part.results) for part in contents.parts}).items():
        own = [f"Table {k}" for k, (owner, *_) in enumerate(tables, 1) if owner == name]
        own += [f"Fig. {k}" for k, (owner, _) in enumerate(drawings, 1) if owner == name]
        if text := " ".join(sentences):
            cited = f"{text.removesuffix('.')} ({'; '.join(own)}).".replace(") (Table", "; Table")
            word.add_paragraph(_text(cited if own else text))
    word.add_heading("Reference")
    word.add_paragraph(wording.CITATION)
    for k, (_, drawing) in enumerate(drawings, 1):
        width, height = drawing.millimetres
        word.add_picture(io.BytesIO(drawing.to_bytes("png", dpi=PICTURE_DPI)), Mm(width * min(1, _TALLEST / height)))
        word.paragraphs[-1].paragraph_format.keep_with_next = True
        word.paragraphs[-1].paragraph_format.space_before = Pt(18)
        _caption(word, f"Figure {k}", drawing.caption, above=False)
    _page(word.add_section(), upright=False)
    for k, (_, cells, caption) in enumerate(tables, 1):
        more = f" These are the first {MOST_ROWS} of {len(cells):,} rows." * (len(cells) > MOST_ROWS)
        _caption(word, f"Table {k}", caption + more, above=True)
        _table(word, cells.replace({cells.columns[0]: dict(contents.rename)} if contents.rename else {}))
    if notes := [*_to_check(contents), *(note.text for _, drawing in drawings for note in drawing.notes)]:
        _page(word.add_section(), upright=True)
        word.add_heading("To check before you submit (not part of the paper)")
        for text in list(dict.fromkeys(notes))[:MOST_ROWS]:
            word.add_paragraph(_text(text), "List Bullet")
    word.save(out := io.BytesIO())
    return out.getvalue()
