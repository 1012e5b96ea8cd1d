"""Export's figure for a paper: a few choices, the figure at its printed size, and its file."""

from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from core.export.contents import Contents
from core.figures.geometry import MOST_NAMED
from core.figures.printed.design import DPI, FORMATS, MILLIMETRES, Design, Kind, Width
from core.prose import wording
from core.prose.comparison_sentences import CHOSEN_BY_RESULTS
from core.results_table import attribute_columns

from ..results import comparing
from ..results.filters import View
from ..shell import frame
from ..visitor.kept import Kept
from ..widgets import controls

PIXELS_PER_MM = 96 / 25.4
PREVIEW_DPI = 192
NO_MEANS, IN_FILE = "(none)", ""
WIDTHS: dict[Width, str] = {"single": "One column", "double": "Two columns"}
WIDTH = Kept[Width]("figure-width", "double", Width, lasting=True)
GREYSCALE = Kept("figure-greyscale", False, lasting=True)
RENAME = Kept[tuple[str, ...]]("rename", (), tuple[str, ...])  # each old name, followed by its new one
USUAL_PANELS = 12
IN_PANELS = ("series", "forecast")
FORMAT = Kept("figure-format", "pdf", lasting=True)


def renamed() -> tuple[tuple[str, str], ...]:
    return tuple(zip(RENAME.value[::2], RENAME.value[1::2], strict=False))


def _kind(contents: Contents, view: View, first: Kind) -> Kind:
    """Only those that these results can give."""
    settings = contents.analysis.settings
    kinds: list[tuple[Kind, str, object]] = [
        ("triangle", "Triangle" if settings.order == 2 else "Stationary range", True),
        ("forest", "Forest plot", True),
        ("series", "Time series", True),
        ("attribute", "Comparison of sites", set(comparing.offers(view)) - {comparing.NOTHING}),
        ("effects", "Effects of covariates", settings.covariate),
        ("seasons", "Seasons", contents.seasons),
        ("forecast", "Forecasts", contents.forecast),
    ]
    names = {kind: name for kind, name, possible in kinds if possible}
    return controls.select("Figure", Kept(f"figure-from-{first}", first, Kind), names)


def _series(view: View) -> tuple[str, ...]:
    """The names of those to draw, in a figure that gives each a panel."""
    names = view.fitted["series"].tolist()
    usual = "All" if len(names) <= USUAL_PANELS else f"The first {USUAL_PANELS}"
    choice = Kept[tuple[str, ...]]("figure-series", (), tuple[str, ...])
    chosen = controls.several("Series", choice, dict(zip(names, names, strict=True)), placeholder=usual)
    return chosen or tuple(names[:USUAL_PANELS])


def _content(kind: Kind, view: View, order: int) -> dict[str, Any]:
    """The fields of Design that only some kinds have."""
    offers, symbols = comparing.offers(view), wording.symbols(order)
    columns = {name: title for name, title in offers.items() if name != comparing.NOTHING}
    chosen: dict[str, Any] = {}
    if kind == "triangle":
        means = {NO_MEANS: "None", comparing.NOTHING: "Of all series"}
        means |= {name: f"By {title}" for name, title in columns.items() if order == 2}
        by = controls.select("Means", Kept("figure-means", NO_MEANS), means, "As on the Compare page.")
        return {"means": by != NO_MEANS, "by": by if by in columns else None}
    if kind == "attribute":
        usual = comparing.attribute(view) or ""
        chosen["by"] = controls.select("Compare by", Kept("figure-by", usual), columns)
    else:
        orders = {IN_FILE: "Order in the file"} | {f"{stem}_correct": f"Corrected {s}" for stem, s in symbols.items()}
        orders |= {"series": "Name"} | {name: wording.column_name(name) for name in attribute_columns(view.everything)}
        chosen["sort"] = controls.select("Sort by", Kept("figure-sort", IN_FILE), orders) or None
    if order == 2 and kind != "effects":
        choice, explanation = Kept("figure-coefficient", "both"), "A panel for each coefficient, or for one."
        chosen["coefficient"] = controls.switch("Panels", choice, {"both": "Both"} | symbols, explanation)
    return chosen


def _design(view: View, kind: Kind) -> Design:
    order, of_estimates = int(view.fitted["order"].iloc[0]), kind not in (*IN_PANELS, "seasons")
    content = _content(kind, view, order) if of_estimates else {}
    design = Design(kind, view.colour, cluster=comparing.cluster(), rename=renamed(), **content)
    explanation = f"Of a journal's page: {MILLIMETRES['single']} or {MILLIMETRES['double']} mm."
    width = controls.switch("Width", WIDTH, WIDTHS, explanation)
    named = design.with_labels or (kind == "triangle" and order == 1 and len(view.fitted) <= MOST_NAMED)
    switches = {
        "originals": ("Original estimates", True),
        "intervals": ("Intervals of the series", design.with_intervals),
        "labels": ("Names of the series", named),
    } | ({"zoom": ("Zoom to the data", False)} if kind == "triangle" else {})
    switches = {name: one for name, one in switches.items() if of_estimates or (kind, name) == ("seasons", "originals")}
    with st.container(gap="xsmall"):
        on: dict[str, Any] = {
            name: controls.toggle(label, Kept(f"figure-{kind}-{name}", usual))
            for name, (label, usual) in switches.items()
        }
        greyscale = controls.toggle("Greyscale", GREYSCALE)
    return replace(design, width=width, greyscale=greyscale, **on)


def _rename(renamable: dict[str, str]) -> None:
    """The names hold in every figure, in the Word file and in the project."""
    now, key = dict(renamed()), f"names-{hash((*renamable, *RENAME.value)):x}"

    def take() -> None:
        for row, change in st.session_state[key]["edited_rows"].items():
            now[list(renamable)[int(row)]] = (change.get("New name") or "").strip()
        RENAME.set(tuple(text for pair in now.items() if pair[1] for text in pair))

    names = pd.DataFrame({"Name": renamable.values(), "New name": [now.get(name, "") for name in renamable]})
    with st.expander("Rename series, groups and axes"), st.form(f"{key}-form", border=False):
        st.data_editor(names, key=key, hide_index=True, disabled=["Name"], height=260, alt="The names in the figure")
        st.form_submit_button("Use these names", on_click=take)


def draw(contents: Contents, view: View, first: Kind) -> None:
    # Matplotlib takes a second to load, which only those who ask for a figure should wait for.
    from core.figures.printed import drawing as printing

    choices, preview = st.columns([0.29, 0.71], gap="medium")
    with choices:
        kind = _kind(contents, view, first)
        labels = _series(view) if kind in IN_PANELS else None
        design = _design(view, kind)
        explanation = f"PDF and SVG keep the text editable. PNG and TIFF have {DPI} dots per inch."
        file_format = controls.switch("Format", FORMAT, {name: name.upper() for name in FORMATS}, explanation)
    with preview:
        if record := {"seasons": contents.seasons, "forecast": contents.forecast}.get(kind):
            drawing = printing.draw_record(record, design, labels)
        else:
            rows = view.fitted[view.fitted["series"].isin(labels)] if labels else view.fitted
            drawing = printing.draw(rows, design, contents.analysis.outcomes)
        biased = [CHOSEN_BY_RESULTS] if view.filter.on_results and drawing.design.with_means else []
        frame.notice("warning", *biased, *drawing.notes)
        width, height = drawing.millimetres
        picture = drawing.to_bytes("png", dpi=PREVIEW_DPI)
        # Given the width itself, Streamlit would scale the picture down, and blur it on a sharp screen.
        with st.container(horizontal_alignment="center"), st.container(width=round(width * PIXELS_PER_MM)):
            st.image(picture, width="stretch", output_format="PNG", alt=drawing.caption)
        follows = "" if kind == "seasons" else view.sentence or "It follows “Colour and filter” on the page."
        frame.prose(f"{width:.0f} × {height:.0f} mm, shown at about that size. {follows}", small=True)
        frame.prose(f"A caption to start from: {drawing.caption}", small=True)
        _rename(drawing.renamable)
    choices.download_button(
        f"Figure ({file_format.upper()})",
        lambda: drawing.to_bytes(file_format),
        f"arcorrect-{design.kind}.{file_format}",
        FORMATS[file_format],
        on_click="ignore",
        icon=":material/download:",
        width="stretch",
    )
