"""The few facts that sum up a results table."""

from dataclasses import dataclass

import pandas as pd

from ..analysis.analysis import Analysis
from ..analysis.outcomes import Outcomes
from ..analysis.selection import changed_regime, fitted
from ..inference.regulation import REGULATED
from ..messages import Message
from . import wording
from .check_sentences import UNRELIABLE
from .error_sentences import error_cautions, named_series
from .note_sentences import FIT_A_TREND, TREND_OR_WALK

# Up to one series in twenty seems to shift its level by chance. A larger share than this is said of the whole file.
BY_CHANCE = 0.1


@dataclass(frozen=True)
class Fact:
    title: str
    value: str
    detail: str


def _regulated(rows: pd.DataFrame) -> Fact:
    count = int((rows["regulation"] == REGULATED).sum())
    rest = f"{len(rows) - count:,} undetermined, and may be too" if count < len(rows) else "none undetermined"
    title = "Regulated around a trend" if (rows["trend"] == "linear").any() else "Regulated"
    return Fact(title, f"{count:,} of {len(rows):,}", rest)


def _cyclic(rows: pd.DataFrame) -> Fact:
    tally, cyclic = rows["cycle"].value_counts(), rows[rows["cycle"] == "cyclic"]
    parts = [f"{tally[verdict]:,} {verdict}" for verdict in ("not cyclic", "undetermined") if verdict in tally]
    if cyclic["period_correct"].notna().any():
        typical = "period" if len(cyclic) == 1 else "median period"
        parts.insert(0, f"{typical} {cyclic['period_correct'].median():.1f} {wording.time_unit(rows)}s")
    return Fact("Cyclic", f"{len(cyclic):,} of {len(rows):,}", ", ".join(parts))


def _correction(rows: pd.DataFrame, order: int) -> Fact:
    shifts = [
        f"{symbol}\N{NO-BREAK SPACE}{wording.number((rows[f'{stem}_correct'] - rows[f'{stem}_hat']).mean(), 2, True)}"
        for stem, symbol in wording.symbols(order).items()
    ]
    changed = len(changed_regime(rows))
    moved = f"; {changed:,} {'estimate changes' if changed == 1 else 'estimates change'} regime" if changed else ""
    return Fact("The correction moves", ", ".join(shifts), f"on average{moved}")


def headline(table: pd.DataFrame) -> list[Fact]:
    """Of a table whose rows share one order. Only verdicts are counted: an estimate's regime is no finding."""
    rows = fitted(table)
    facts = []
    if len(rows) < len(table):
        facts.append(Fact("Skipped", f"{len(table) - len(rows):,} of {len(table):,}", "reasons below"))
    if rows.empty:
        return facts
    order = int(rows["order"].iloc[0])
    return [_regulated(rows), *([_cyclic(rows)] if order == 2 else []), _correction(rows, order), *facts]


def _trending(outcomes: Outcomes) -> list[Message]:
    if not (rows := outcomes.rows_with("trending")):
        return []
    text = f"{named_series(outcomes, rows)} {'rises or falls' if len(rows) == 1 else 'rise or fall'} throughout."
    return [Message("trending", f"{text} {TREND_OR_WALK}", (FIT_A_TREND,), series=tuple(rows))]


def _shifting(outcomes: Outcomes) -> list[Message]:
    rows = sorted(outcomes.rows_with("level step") + outcomes.rows_with("slow swell"))
    if len(rows) <= BY_CHANCE * outcomes.fits.fitted.sum():
        return []
    text = f"The level seems to step or to swell in {named_series(outcomes, rows)}. {UNRELIABLE} See their notes."
    return [Message("shifting", text, series=tuple(rows))]


def cautions(analysis: Analysis) -> tuple[Message, ...]:
    """The file's warnings, and those notes of single series that call for another setting or void an estimate."""
    outcomes = analysis.outcomes
    return (*analysis.warnings, *_trending(outcomes), *_shifting(outcomes), *error_cautions(outcomes))
