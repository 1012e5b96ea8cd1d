"""How the file's bytes become cells: the controls that few need, folded away."""

import streamlit as st

from core.reading.formats.cells import MISSING_CODES
from core.reading.formats.delimited import ALIGNED
from core.reading.options import ROW_SPAN
from core.reading.phrases import row_ranges

from ..visitor import state
from .option_controls import Reading, control, one_of, section, typed_list

LAYOUTS = {"years-down": "Down the rows", "years-across": "Across the columns", "wrapped": "Line after line"}
SEPARATORS = {
    "comma": "Comma",
    "semicolon": "Semicolon",
    "tab": "Tab",
    "space": "Spaces",
    "pipe": "Bar |",
    "none": "None",
}
DECIMALS = {"point": "Point: 1.5", "comma": "Comma: 1,5"}
BLANKS = {"above": "Is the one above", "apart": "Stays blank"}
ENCODINGS = ("utf-8", "utf-16", "windows-1252", "shift-jis", "windows-1250", "windows-1251", "mac-roman")
CODES = ("-999", "-9999", "-99", "-1", "9999", "0", "Inf")
MOST_ROWS_OFFERED = 200


def sheet(reading: Reading) -> None:
    if len(reading.understood.sheets) > 1:
        titles = {name: name for name in reading.understood.sheets}
        one_of("Sheet", "sheet", reading, titles, reading.plan.sheet, "The table to read.")


def _row_spans(texts: list[str]) -> list[str]:
    spans = map(ROW_SPAN.fullmatch, texts)
    return [":".join(sorted(filter(None, span.groups()), key=int)) for span in spans if span]


def draw(reading: Reading) -> None:
    plan, given = reading.plan, reading.options
    with section("File format", "format", wanted=not plan.measures and not plan.keys):
        always = ", ".join(f"`{code}`" for code in MISSING_CODES)
        explanation = f"Blank cells and {always} are always missing."
        typed_list(
            "Further codes for a missing value", "missing", reading, CODES, explanation, placeholder="Pick or type"
        )
        left, right = st.columns(2)
        with left:
            explanation = "Down, if each row is one year, whether sites are stacked or side by side."
            one_of("Time runs", "layout", reading, LAYOUTS, plan.layout, explanation)
            explanation = "The row of the column names; 0 if there is none."
            control(
                st.number_input, "Header row", "header_row", reading, explanation, value=plan.header_row, min_value=0
            )
            left_out = sorted(row for why, rows in plan.left_out.items() if why != "your choice" for row in rows)
            offered = row_ranges(left_out[:MOST_ROWS_OFFERED]) if left_out else ()
            explanation = "Rows that were left out as notes or totals, to read all the same."
            typed_list(
                "Rows to keep", "keep_rows", reading, offered, explanation, convert=_row_spans, placeholder="None"
            )
            one_of(
                "Decimal mark",
                "decimal",
                reading,
                DECIMALS,
                "comma" if plan.comma else "point",
                "The other may group thousands.",
            )
        with right:
            blanks = given.blanks or ("above" if plan.filled else "apart")
            one_of(
                "A blank name", "blanks", reading, BLANKS, blanks, "For names and years typed once above their rows."
            )
            explanation = "The last row of the data; what follows is left out."
            control(st.number_input, "Last row", "last_row", reading, explanation, value=plan.last_row, min_value=1)
            explanation = "Type a row number, or FIRST:LAST."
            typed_list(
                "Rows to leave out", "drop_rows", reading, (), explanation, convert=_row_spans, placeholder="None"
            )
            if plan.encoding:
                separator = "space" if plan.separator == ALIGNED else plan.separator
                one_of(
                    "Separator", "separator", reading, SEPARATORS, separator, "What stands between the cells of a row."
                )
        if plan.encoding:
            explanation = "Change it if accents or other scripts look wrong. Any other encoding can be typed."
            titles = {name: name for name in ENCODINGS}
            one_of("Text encoding", "encoding", reading, titles, plan.encoding, explanation, accept_new_options=True)


def undo() -> None:
    if state.read_options() != (start := state.default_read_options()):
        st.button("Undo my choices", on_click=state.set_read_options, args=(start,), icon=":material/undo:")
