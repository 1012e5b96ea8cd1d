"""One HTML file that holds a whole analysis, and opens with no network."""

from base64 import b64encode
from collections.abc import Iterator
from contextlib import suppress
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from ..analysis import selection
from ..analysis.comparing import Comparison
from ..errors import InputError
from ..figures.across_series import before_after, forest
from ..figures.comparison_plots import on_attribute, on_triangle
from ..figures.dynamics import dynamics
from ..figures.marks import Emphasis
from ..figures.style import toolbar
from ..messages import worded
from ..prose import wording
from ..prose.comparison_sentences import summary
from ..prose.effect_sentences import caveat, effects_in_brief
from ..prose.error_sentences import error_caveat
from ..prose.headline import headline
from ..prose.paper_table import Entry, as_text, effect_entries, interval_name, paper_table
from ..results_table import attribute_columns
from ..version import __version__
from . import markup, repeat_command
from .contents import Contents
from .spreadsheets import to_csv

TEMPLATE = Path(__file__).with_name("report.html")
# A forest plot is cut into pieces that fit a printed page. A browser is slow to open more pieces than this.
FOREST_ROWS, MOST_FORESTS = 50, 10


def _figure(name: str, figure: go.Figure, caption: str) -> str:
    plot = figure.to_html(full_html=False, include_plotlyjs=False, div_id=f"{name}-plot", config=toolbar(name, "svg"))
    buttons = " ".join(f"<button onclick=\"save(this, '{kind}')\">{kind.upper()}</button>" for kind in ("svg", "png"))
    under = f"<figcaption>{escape(caption)} {buttons}</figcaption>"
    return f'<figure id="{name}"><div class="plot">{plot}</div>{under}</figure>'


def _emphasis(contents: Contents) -> Emphasis:
    return Emphasis(colour=contents.colour, unfiltered=contents.unfiltered)


def _figures(contents: Contents) -> Iterator[str]:
    rows = selection.fitted(contents.table)
    if rows.empty:
        return
    shown, emphasis = selection.thinned(rows), _emphasis(contents)
    subset = wording.subset(len(shown), len(rows))
    main = dynamics(shown, emphasis)
    if rows["order"].iloc[0] == 2:
        main.update_layout(height=560)
    yield _figure("estimates", main, f"Each series' original estimate, joined to its corrected one. {subset}")
    caption = f"Corrected against original estimates. {subset}"
    yield _figure("corrected-against-original", before_after(shown, emphasis), caption)
    drawn = min(len(rows), FOREST_ROWS * MOST_FORESTS)
    pieces = np.array_split(np.arange(drawn), -(-drawn // FOREST_ROWS))
    for k, piece in enumerate(pieces, start=1):
        which = "each series" if len(pieces) == 1 else f"series {piece[0] + 1} to {piece[-1] + 1} of {len(rows):,}"
        rest = " The table below has the others." if k == len(pieces) and drawn < len(rows) else ""
        name = "intervals" if k == 1 else f"intervals-{k}"
        yield _figure(name, forest(rows.iloc[piece], emphasis), f"The estimates and intervals of {which}.{rest}")


def _printed(contents: Contents, **design: Any) -> str:
    """A figure for print as a picture, if there is anything to draw."""
    with suppress(InputError):
        drawing = contents.drawing(**design)
        address, words = (
            f"data:image/svg+xml;base64,{b64encode(drawing.to_bytes('svg')).decode()}",
            escape(drawing.caption),
        )
        notes = escape(" ".join(note.text for note in drawing.notes))
        return f'<figure><img src="{address}" alt="{words}"><figcaption>{words} {notes}</figcaption></figure>'
    return ""


def _further(contents: Contents) -> Iterator[str]:
    if entries := effect_entries(rows := selection.fitted(contents.table)):
        yield "<h2>Effects on growth</h2>" + markup.paragraphs(effects_in_brief(rows))
        yield (
            _printed(contents, kind="effects") + f'<div class="part">{markup.table(as_text(rows, entries, " "))}</div>'
        )
    for part in contents.parts:
        compared = isinstance(part.record, Comparison)
        yield f"<h2>{part.title}</h2>" + markup.paragraphs(
            [" ".join(summary(part.record) if compared else part.results)]
        )
        if warnings := contents.warnings_of(part):
            yield markup.notice("warning", worded(warnings, "flags"))
        yield markup.paragraphs(note.text for note in part.notes)
        yield f'<div class="part">{markup.table(part.rounded)}</div><p class="aside">{escape(part.caption)} '
        yield (
            _link(to_csv(part.table, bom=True), f"arcorrect-{part.sheet}.csv", "text/csv", "The full table (CSV)")
            + "</p>"
        )
        yield from _comparison(contents, part.record) if compared else [_printed(contents, record=part.record)]


def _comparison(contents: Contents, comparison: Comparison) -> Iterator[str]:
    rows = selection.thinned(contents.unfiltered.loc[comparison.rows])
    emphasis, subset = _emphasis(contents), wording.subset(len(rows), len(comparison.rows))
    caption = f"The series, with their {'fitted line' if comparison.band else 'means'}. {subset}"
    yield _figure("comparison", on_attribute(rows, comparison, emphasis), caption)
    if comparison.settings.order == 2:
        caption = f"The same on the triangle, with confidence regions. {subset}"
        yield _figure("comparison-triangle", on_triangle(rows, comparison).update_layout(height=560), caption)


def _td(entry: Entry, text: str, tag: str = "td") -> str:
    kind = ' class="number"' if pd.api.types.is_numeric_dtype(entry.values) else ""
    return f"<{tag}{kind}>{escape(text)}</{tag}>"


def _text(value: Any) -> str:
    return "" if pd.isna(value) else f"{value:.8g}" if isinstance(value, float) else str(value)


def _results(table: pd.DataFrame) -> str:
    """Intervals, attributes and the note go under each row, so that the table's width does not depend on the data."""
    entries, attributes = paper_table(table), attribute_columns(table)
    plain = next((k for k, entry in enumerate(entries) if entry.intervals), len(entries))
    bodies, texts = [], [entry.texts for entry in entries]
    for k, row in enumerate(table.to_dict("records")):
        values = "".join(_td(entry, own[k]) for entry, own in zip(entries, texts, strict=True))
        intervals = "".join(_td(entry, entry.intervals[k] if entry.intervals else "") for entry in entries[plain:])
        about = "; ".join(f"{name}: {text}" for name in attributes if (text := _text(row[name])))
        note = row["note"] if row["status"] == "ok" else f"Skipped. {row['note']}"
        bodies.append(
            f'<tbody><tr><th scope="row">{escape(row["series"])}</th>{values}</tr>'
            f'<tr class="under"><td class="words" colspan="{plain + 1}">{escape(about)}</td>{intervals}</tr>'
            f'<tr class="under"><td class="words" colspan="{len(entries) + 1}">{escape(note)}</td></tr></tbody>'
        )
    head = "".join(_td(entry, entry.heading, "th") for entry in entries)
    return f"<table><thead><tr><th>Series</th>{head}</tr></thead>{''.join(bodies)}</table>"


def _link(content: bytes, name: str, media_type: str, words: str) -> str:
    address = f"data:{media_type};base64,{b64encode(content).decode()}"
    return f'<a download="{escape(name)}" href="{address}">{escape(words)}</a>'


def _repeating(contents: Contents) -> str:
    data, parts = contents.data, [markup.paragraphs([contents.how_to_repeat])]
    if repeat_command.needs_saving(data, contents.machine):
        parts.append(f"<p>{_link(data.content, data.name, 'text/plain', f'Save {data.name}')}</p>")
    parts += [f"<h3>{escape(recipe.title)}</h3><pre>{escape(recipe.code)}</pre>" for recipe in contents.recipes]
    return "".join(parts)


def report(contents: Contents) -> bytes:
    contents, table, used = contents.to_hand_on(), contents.table, contents.analysis.settings
    settings = repeat_command.chosen(used) | {"method": used.method_used, "correction": used.correction_used}
    settings = {
        name: ", ".join(value) if isinstance(value, tuple) else _text(value) for name, value in settings.items()
    }
    texts = {
        "title": contents.data.name,
        "about": contents.data.about,
        "version": __version__,
        "methods": contents.methods,
        "caveat": f"{error_caveat(used)} {caveat(used)}",
        "citation": wording.CITATION,
        "settings": "; ".join(f"{name}: {value}" for name, value in settings.items()),
        "reading": contents.reading,
        "interval": interval_name(table),
    }
    parts = {
        "style": markup.STYLE.read_text(encoding="utf-8"),
        "plotly": get_plotlyjs(),
        "filter": markup.notice("info", [contents.filtered]) if contents.filtered else "",
        "facts": markup.facts(headline(table)) if len(table) else "",
        "warnings": markup.notice("warning", contents.warnings) if contents.warnings else "",
        "figures": "".join(_figures(contents)),
        "further": "".join(_further(contents)),
        "table": _results(table),
        "csv": _link(to_csv(table, bom=True), repeat_command.RESULTS, "text/csv", "The full table (CSV)"),
        "repeating": _repeating(contents),
    }
    page = Template(TEMPLATE.read_text(encoding="utf-8"))
    return page.substitute(parts | {name: escape(text) for name, text in texts.items()}).encode(errors="replace")
