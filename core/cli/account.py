"""What a command says on standard error: the roles of the columns, each question once, and the series skipped."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import get_args

from ..analysis.analysis import Analysis
from ..analysis.outcomes import Outcomes
from ..messages import Message
from ..prose.note_sentences import in_words
from ..reading import Plan
from ..reading.phrases import counted, quote, quoted
from ..reading.plan import Role
from ..reading.questions import open_questions, role_doubts

# Past this many characters, the last warnings are only named. About a screen of a terminal.
_ROOM = 1_850
_NAMES_SHOWN = 6


def roles_table(plan: Plan) -> list[str]:
    cells = {}
    for role in get_args(Role):
        names = plan.named(role)
        if plan.across and role == "value":
            cells["years across"] = f"{quote(names[0])} to {quote(names[-1])}"
        elif names:
            cells[role] = quoted(names, _NAMES_SHOWN)
    if plan.rate:
        cells["value"] = f"{cells.get('value', 'the count')}, {plan.rate}"
    width = max(map(len, cells), default=0)
    return [f"  {role:<{width}}  {names}" for role, names in cells.items()]


def account(analysis: Analysis, cautions: Iterable[Message]) -> list[str]:
    """How the file was read, and then `cautions`, the questions first."""
    headline, *summary = analysis.summary
    plan, cautions = analysis.dataset.understood.plan, list(dict.fromkeys(cautions))
    # The table shows the roles of the file itself, but not those of a table of sites or of covariates.
    shown = {one for one in analysis.dataset.summary if one.kind in ("roles", "layout")}
    lines = [headline.text, *roles_table(plan), *(one.worded() for one in summary if one not in shown)]
    doubts = [*role_doubts(cautions), *open_questions(cautions)]
    ranked = [*doubts, *(one for one in cautions if not one.question and one not in doubts)]
    said = [f"Warning: {one.worded()}" for one in ranked]
    # The cause of a skipped series is always given, since its line refers to it.
    faults = {series.problem.kind for series in analysis.prepared.series if series.problem}
    folded: list[str] = []
    for i in reversed(range(1, len(ranked))):
        if sum(map(len, (*lines, *said))) > _ROOM and ranked[i].kind not in faults:
            del said[i]
            folded.insert(0, ranked[i].kind)
    more = f"Also in doubt: {', '.join(dict.fromkeys(folded))}. Settle the above first, or see -o report.html."
    return [*lines, *said, *[more] * bool(folded)]


def skipped(outcomes: Outcomes, warnings: Sequence[Message] = ()) -> list[str]:
    """A line for each cause, with the reason of its first series unless one of the `warnings` gave it."""
    causes = defaultdict(list)
    for i, fitted in enumerate(outcomes.fits.fitted.tolist()):
        if not fitted:
            causes[outcomes.notes[i][0].kind].append(i)
    lines, told = [], {one.kind for one in warnings}
    for kind, own in causes.items():
        reason = f"see above ({kind})." if kind in told else in_words(outcomes.notes[own[0]][:1], "flags")
        alike = f" and {len(own) - 1:,} more like it" * (len(own) > 1)
        lines.append(f"Skipped {quote(outcomes.series[own[0]].label)}{alike}: {reason}")
    count = sum(map(len, causes.values()))
    return [
        *lines,
        f"{counted(len(outcomes) - count, 'series')} done, {count:,} skipped. See the note column for details.",
    ]
