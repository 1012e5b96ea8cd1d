"""What a command says on standard error: the roles of the columns, each question once, and the series skipped."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from typing import get_args

import numpy as np

from ..analysis.outcomes import Outcomes
from ..messages import Message
from ..prose.note_sentences import message
from ..reading import Dataset, Plan
from ..reading.doubt_order import open_questions, role_doubts
from ..reading.phrases import counted, quote, quoted
from ..reading.plan import Role

# Past this many characters, the last warnings are only named. About a screen of a terminal.
_ROOM = 1_850
_NAMES_SHOWN = 6


def roles_table(plan: Plan, covariates: Collection[str]) -> list[str]:
    cells = {}
    for role in get_args(Role):
        names = [name for name in plan.named(role) if name.casefold() not in covariates or role != "not used"]
        if plan.across and role == "value":
            cells["years across"] = f"{quote(names[0])} to {quote(names[-1])}"
        elif names:
            cells[role] = quoted(names, _NAMES_SHOWN)
    if plan.rate:
        cells["value"] = f"{cells.get('value', 'the count')}, {plan.rate}"
    width = max(map(len, cells), default=0)
    return [f"  {role:<{width}}  {names}" for role, names in cells.items()]


def account(
    dataset: Dataset, summary: Sequence[Message], cautions: Iterable[Message], covariates: Collection[str] = ()
) -> list[str]:
    """How the file was read, and then `cautions`, the questions first."""
    headline, *summary = summary
    plan, cautions = dataset.understood.plan, list(dict.fromkeys(cautions))
    # The table shows the roles of the file itself, but not those of a table of sites or of covariates.
    shown = {one for one in dataset.summary if one.kind in ("roles", "layout")}
    lines = [headline.text, *roles_table(plan, covariates), *(one.worded() for one in summary if one not in shown)]
    doubts = [*role_doubts(cautions), *open_questions(cautions)]
    ranked = [*doubts, *(one for one in cautions if not one.question and one not in doubts)]
    said = [f"Warning: {one.worded()}" for one in ranked]
    # The cause of a skipped series is always given, since its line refers to it.
    faults = {series.problem.kind for series in dataset.series if series.problem} | {"missing code"}
    folded: list[str] = []
    for i in reversed(range(1, len(ranked))):
        if sum(map(len, (*lines, *said))) > _ROOM and ranked[i].kind not in faults:
            del said[i]
            folded.insert(0, ranked[i].kind)
    more = f"Also in doubt: {', '.join(dict.fromkeys(folded))}. Settle the above first, or see -o report.html."
    return [*lines, *said, *[more] * bool(folded)]


def by_cause(reasons: Iterable[tuple[str, Message]], warnings: Sequence[Message] = ()) -> list[str]:
    """Of skipped series and their reasons: a line for each cause, in full unless one of the `warnings` gave it."""
    causes = defaultdict(list)
    for label, reason in reasons:
        causes[reason.kind].append((label, reason))
    lines, told = [], {one.kind for one in warnings}
    for kind, ((label, reason), *others) in causes.items():
        alike = f" and {len(others):,} more like it" * bool(others)
        lines.append(f"Skipped {quote(label)}{alike}: {f'see above ({kind}).' if kind in told else reason}")
    return lines


def skipped(outcomes: Outcomes, warnings: Sequence[Message] = ()) -> list[str]:
    rows = np.flatnonzero(~outcomes.fits.fitted)
    done = f"{counted(len(outcomes) - len(rows), 'series')} done, {len(rows):,} skipped."
    reasons = ((outcomes.series[i].label, message(outcomes.notes[i][0])) for i in rows)
    return [*by_cause(reasons, warnings), f"{done} See the note column for details."]
