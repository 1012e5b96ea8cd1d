"""A comparison of sites in words: the answer, how sites relate, the cautions, and the sentences for a paper."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..analysis.comparing import Comparison, Mean, Term
from ..analysis.comparing.comparison import Driver
from ..analysis.comparing.members import LEFT_OUT
from ..analysis.notes import Note
from ..inference.calibrated import CYCLIC, NOT_CYCLIC, UNDETERMINED
from ..inference.synchrony import LEAST_SHARED
from ..messages import Message, choice
from ..reading.phrases import listing
from . import wording
from .error_sentences import A_CENSUS, CENSUS_OR_SAMPLE, USE_COUNTS, USE_VISITS

NAMES_LISTED = 6
DIFFERENCES_QUOTED = 3
# A smaller standard deviation would be printed as zero, which claims too much.
LEAST_SD = 0.005
CHOSEN_BY_RESULTS = (
    "The filter keeps series for how their estimates came out. That biases every mean, difference and slope here, "
    "and the intervals do not allow for it."
)
WEIGHTING = "weighting each corrected estimate by the inverse of its sampling variance plus the variance between sites"
COMBINING = "by maximising the product of their state-space likelihoods, with normal random effects for the sites"
UNEQUAL_MEANS = " (for a group's mean, only given evidence that it scattered more than the others)"
GIVEN = " and given the covariates"
VERDICTS = {CYCLIC: "cycles", NOT_CYCLIC: "does not cycle", UNDETERMINED: "may or may not cycle"}


def _and(words: Sequence[str]) -> str:
    return listing(words, NAMES_LISTED)


def _symbols(comparison: Comparison) -> list[str]:
    return [
        label if name.startswith("phi") else f"the effect of {label}" for name, label in comparison.coefficients.items()
    ]


def attribute_name(comparison: Comparison) -> str:
    return "series length" if comparison.by == "n" else comparison.by


def amount(value: float) -> str:
    """A value of the attribute, to four figures or to the unit."""
    text = np.format_float_positional(value, max(4, len(f"{abs(value):.0f}")), fractional=False, trim="-")
    return text.replace("-", "−")


def readable_slope(comparison: Comparison) -> tuple[Term, str]:
    """The slope, and the step that it is for: one unit, or a power of ten if that is tiny or huge beside the range."""
    power = math.floor(math.log10(np.ptp(comparison.x)))
    step = 1 if -1 <= power <= 1 else 10.0**power
    units = "unit" if step == 1 else f"{step:,.12g} units"
    return comparison.effects[0].times(step), f"{units} of {attribute_name(comparison)}"


def decimals(term: Term, k: int) -> int:
    """Two, or as many as a slope or an effect needs to show two figures of its interval's width."""
    width, tested = np.ptp(term.limits[k]), not np.isnan(term.p_value[k])
    return int(np.clip(1 - math.floor(math.log10(width)), 2, 9)) if tested and width > 0 else 2


def p_text(p: float) -> str:
    return "" if np.isnan(p) else "< 0.001" if p < 0.001 else f"{p:.3f}" if p < 0.1 else f"{p:.2f}"


def with_limits(term: Term, k: int, p: float = np.nan, sign: float = 1, adjusted: bool = False) -> str:
    """Such as "0.31 (0.05 to 0.62; p = 0.021)"."""
    middle, lower, upper = (
        wording.number(v, decimals(term, k)) for v in (sign * term.estimate[k], *sorted(sign * term.limits[k]))
    )
    value = f"p {'' if p < 0.001 else '= '}{p_text(p)}".replace(" ", "\N{NO-BREAK SPACE}")
    test = "" if np.isnan(p) else f"; {'adjusted ' * adjusted}{value}"
    return f"{middle} ({lower} to {upper}{test})"


def _dynamics(mean: Mean, unit: str) -> str:
    if mean.cycle != CYCLIC or np.isnan(mean.period):
        return VERDICTS[mean.cycle]
    return f"cycles, with a period of {mean.period:.1f} {unit}s ({wording.period_span(*mean.period_limits)})"


def _clear(comparison: Comparison, p: float) -> bool:
    return p < 1 - comparison.settings.level


def _mean_answer(comparison: Comparison, unit: str) -> list[str]:
    (mean,) = comparison.means
    symbols = wording.symbols(comparison.settings.order).values()
    figures = _and([f"{symbol} is {with_limits(mean.term, k)}" for k, symbol in enumerate(symbols)])
    cycles = [f"A population with these means {_dynamics(mean, unit)}."] if mean.cycle else []
    return [f"Over {len(comparison.rows):,} series{GIVEN * bool(comparison.drivers)}, mean {figures}.", *cycles]


def _gradient_answer(comparison: Comparison, unit: str) -> list[str]:
    (slope, step), name, parts = readable_slope(comparison), attribute_name(comparison), []
    for k, symbol in enumerate(_symbols(comparison)):
        p, sign = slope.p_value[k], np.sign(slope.estimate[k])
        if _clear(comparison, p):
            parts.append(f"{symbol} {'rises' if sign > 0 else 'falls'} by {with_limits(slope, k, p, sign)}")
        else:
            parts.append(f"{symbol} shows no clear change, at {with_limits(slope, k, p)}")
    sentences = [f"For each {step}, {('; ' if comparison.drivers else ', and ').join(parts)}."]
    if comparison.band and comparison.settings.order == 2:
        low, high = comparison.band.ends
        sentences.append(
            f"On the fitted line, a population at {name} {amount(low.at)} {_dynamics(low, unit)}; "
            f"one at {amount(high.at)} {_dynamics(high, unit)}."
        )
    return sentences


def _differences(comparison: Comparison) -> str:
    symbols, several = _symbols(comparison), len(comparison.effects) > 1
    tests = sorted(
        ((term, k) for term in comparison.effects for k in range(len(symbols))), key=lambda t: t[0].p_value[t[1]]
    )
    clear = [(term, k) for term, k in tests if _clear(comparison, term.p_holm[k])]

    def difference(term: Term, k: int) -> str:
        sign = np.sign(term.estimate[k]) or 1
        side = "higher" if sign > 0 else "lower"
        return f"{symbols[k]} is {side} in {term.group} by {with_limits(term, k, term.p_holm[k], sign, several)}"

    if clear:
        found, rest = _and([difference(*test) for test in clear[:DIFFERENCES_QUOTED]]), len(clear) - DIFFERENCES_QUOTED
        more = f"; {rest} more {'is' if rest == 1 else 'are'} clear" if rest > 0 else ""
        return f"Compared with {comparison.reference}, {found}{more}."
    who = "No group differs" if several else f"{comparison.effects[0].group} does not differ"
    term, k = tests[0]
    figure = with_limits(term, k, term.p_holm[k], adjusted=several)
    return (
        f"{who} clearly from {comparison.reference} in {' or '.join(symbols)}; the nearest is a difference "
        f"in {symbols[k]} of {figure}{f' for {term.group}' if several else ''}."
    )


def _groups_answer(comparison: Comparison, unit: str) -> list[str]:
    if comparison.settings.order == 1:
        return [_differences(comparison)]
    named: dict[str, list[str]] = {CYCLIC: [], NOT_CYCLIC: [], UNDETERMINED: []}
    for mean in comparison.means:
        period = f" (period {mean.period:.1f} {unit}s)" if mean.cycle == CYCLIC and np.isfinite(mean.period) else ""
        named[mean.cycle].append(mean.term.group + period)
    parts = [f"{VERDICTS[verdict]} in {_and(groups)}" for verdict, groups in named.items() if groups]
    return [_differences(comparison), f"The average population {'; it '.join(parts)}."]


def _driver_answer(comparison: Comparison, k: int, driver: Driver) -> str:
    """A covariate's mean effect, as the change in growth for one standard deviation of it."""
    opening = f"{[*comparison.coefficients.values()][k]}: on average, a value one standard deviation ({driver.sd:.3g})"
    parts = []
    for term in (mean.term for mean in comparison.means):
        change = driver.sd * np.r_[term.estimate[k], term.limits[k]]
        change, unit = (100 * np.expm1(change), "%") if driver.logged else (change, "")
        digits = max(0, 1 - math.floor(math.log10(change[2] - change[1])))
        middle, low, high = (wording.number(value, digits, signed=True) for value in change)
        unclear = "" if _clear(comparison, term.p_value[k]) else "; not established"
        parts.append(f"{middle}{unit} ({low} to {high}{unit}{unclear}){f' in {term.group}' * bool(term.group)}")
    scale = "" if driver.logged else ", on the analysed scale,"
    return f"For {opening} higher changes growth{scale} by {_and(parts)}. {driver.alignment}."


def answer(comparison: Comparison) -> list[str]:
    """On the coefficients, cycles, each covariate, and counting error if that could be behind them."""
    writer = {"mean": _mean_answer, "groups": _groups_answer, "gradient": _gradient_answer}[comparison.kind]
    sentences = writer(comparison, comparison.time_unit)
    sentences += [_driver_answer(comparison, *one) for one in enumerate(comparison.drivers, comparison.settings.order)]
    if any(note.kind == "abundance" for note in comparison.notes):
        beyond = " beyond what is allowed for" * comparison.settings.models_error
        sentences.append(
            f"Abundance itself changes with {attribute_name(comparison)}, so counting error{beyond} could explain "
            "this result."
        )
    return sentences


def spread_around(comparison: Comparison) -> str:
    return {"mean": "their mean", "groups": "their group's mean", "gradient": "the line"}[comparison.kind]


def worth(comparison: Comparison) -> str:
    return f"{comparison.effective_sites[0]:,.{int(comparison.effective_sites[0] < 10)}f}"


def relations(comparison: Comparison) -> list[str]:
    """How much the sites differ, and how much they have in common."""
    symbols, around = wording.symbols(comparison.settings.order).values(), spread_around(comparison)
    sds = dict(zip(symbols, comparison.between_sd, strict=False))
    found = [f"{sd:.2f} in {symbol}" for symbol, sd in sds.items() if sd >= LEAST_SD]
    none = "".join(f", and not detectably in {symbol}" for symbol, sd in sds.items() if sd < LEAST_SD)
    sentences = [
        f"Beyond sampling error, sites differ from {around} with a standard deviation of {_and(found)}{none}."
        if found
        else f"Sites differ from {around} by no more than sampling error explains."
    ]
    if not np.isnan(comparison.synchrony):
        sentences.append(
            f"Their mean synchrony is {wording.number(comparison.synchrony)}, which alone makes the "
            f"{len(comparison.rows):,} series worth about {worth(comparison)} independent ones."
        )
    return sentences


def assumptions(comparison: Comparison) -> str:
    clusters, unequal = comparison.clusters, " and for groups that scatter unequally" * bool(comparison.groups)
    replicates = f" Series of the same {clusters.name} count as one replicate, of which there are {len(clusters):,}."
    combined = (
        " The sites' likelihoods are combined, not their estimates, which observation error pulls towards the middle."
    )
    return (
        f"Intervals are {wording.percent(comparison.settings.level)} and allow for synchrony{unequal}."
        f" They assume {'that a straight line fits, and ' * bool(comparison.band)}that neighbouring "
        f"{'replicates' if clusters.name else 'sites'} are alike only through their shared years."
        f"{replicates * bool(clusters.name)}"
    ) + combined * comparison.settings.models_error


def _abundance(facts: Mapping[str, Any], comparison: Comparison) -> Message:
    """Counting noise is right for a sample only, so it comes with that question."""
    low, high = (
        f"in {comparison.groups[int(x)]}" if comparison.groups else f"at {attribute_name(comparison)} {amount(x)}"
        for x in (facts["low"], facts["high"])
    )
    more = "higher" if np.isnan(facts["ratio"]) else f"{facts['ratio']:,.{int(facts['ratio'] < 10)}f} times as high"
    text = f"Abundance, as counted, is {more} {high} {'than' if more == 'higher' else 'as'} {low}. "
    text += "Where animals are fewer, counts and densities are noisier, so counting error alone could make the same "
    text += "dynamics look different, or hide a difference."
    if comparison.settings.error == "poisson":
        text += " Counting noise is allowed for, which is too little for clumped counts, and wrong for a census."
        return Message("abundance", text)
    if comparison.settings.models_error:
        return Message("abundance", f"{text} That is allowed for only as far as the stated error reflects it.")
    if comparison.settings.covariate:
        return Message("abundance", text)
    if facts["error"] == "poisson":
        return Message("abundance", text, (USE_COUNTS, A_CENSUS), CENSUS_OR_SAMPLE)
    if facts["error"] == "visits":
        return Message("abundance", f"{text} Each year has several rows.", (USE_VISITS,))
    stated = choice("Use the standard errors", error="se")
    unknown = choice("If they are estimates from a sample, name their standard errors", se=..., error="se")
    return Message("abundance", text, (stated,) if facts["error"] else (unknown,))


def _caution(note: Note, comparison: Comparison) -> Message:
    facts, cluster, remedies = note.facts, comparison.clusters.name, []
    match note.kind:
        case "left out":
            reason = LEFT_OUT[facts["reason"]].replace("the attribute", attribute_name(comparison))
            text = f"Left out, {reason}: {_and(facts['labels'])}."
        case "group of one":
            text = (
                f"{_and(facts['groups'])} {'has' if len(facts['groups']) == 1 else 'each have'} only one series. The "
                "interval for such a group rests on how far sites scatter in the other groups."
            )
        case "few series":
            text = f"With fewer than {facts['checked']} series the intervals are rough: we have checked none so small."
        case "abundance":
            return _abundance(facts, comparison)
        case "neighbours":
            text = (
                f"Neighbouring {'clusters' if cluster else 'sites'} lie on the same side of "
                f"{spread_around(comparison)} more often than chance explains. Shared weather does that, and is "
                "allowed for. If their dynamics are alike too, the intervals are too narrow."
            )
            larger = "larger areas" if cluster else "areas, such as valleys,"
            remedies = [choice(f"Name {larger} in a column, and count each as one replicate", cluster=...)]
        case "effects in units":
            text = "Without logs an effect is in its series' own unit, so the sites with most animals decide the mean."
        case "no clusters":
            text = f"No two series have the same {facts['name']}, so each counts as its own replicate."
        case "no cluster":
            text = f"With no value of {cluster}, each of these counts as its own replicate: {_and(facts['labels'])}."
        case "unreplicated":
            text = (
                f"Each value of {attribute_name(comparison)} has only one {facts['name']}. The result says how these "
                f"differ, and cannot show that {attribute_name(comparison)} is the reason."
            )
        case "group of one cluster":
            text = (
                f"There is only one {cluster} in {_and(facts['groups'])}. The interval of such a group's mean holds "
                f"for that {cluster} alone, and its difference rests on the scatter of the other group."
            )
        case "few clusters":
            text = (
                f"The series come from only {len(comparison.clusters)} replicates, one for each {cluster}, so the "
                "intervals are wide and rough. More series in the same ones would add little."
            )
        case "no shared years":
            text = f"No two series share {LEAST_SHARED} years, so synchrony cannot be measured and is taken as none."
        case "line leaves the triangle":
            text = "The fitted line runs beyond the stationary range at one end, so a straight line cannot hold there."
        case "leverage":
            text = (
                f"The slope rests mostly on {facts['label']}, whose {attribute_name(comparison)} is far from the rest."
            )
        case "much error":
            text = (
                f"Observation error is {facts['share']:.0%} of the typical series' variance. Comparisons were checked "
                "at 25%, and with more error they may be biased."
            )
        case "bias left":
            text = (
                f"For dynamics and lengths like these the correction leaves a bias of about {facts['bias']:.2f}. It "
                "does not average out over sites, and the intervals do not allow for it."
            )
            if facts["refined is better"]:
                remedies = [choice("Use the refined correction, which leaves less", correction="refined")]
    return Message(note.kind, text, tuple(remedies))


def cautions(comparison: Comparison) -> tuple[Message, ...]:
    """Who was left out (the kind "left out"), and reasons for doubt."""
    return tuple(_caution(note, comparison) for note in comparison.notes)


def summary(comparison: Comparison) -> list[str]:
    """Everything but the cautions, a sentence at a time."""
    return [*answer(comparison), *relations(comparison), assumptions(comparison)]


def comparison_methods(comparison: Comparison) -> str:
    """To follow the methods paragraph: how the sites were compared, and what was found."""
    name, size = attribute_name(comparison), len(comparison.rows)
    aim = {
        "mean": f"We averaged the coefficients of {size:,} series",
        "groups": f"We compared the coefficients of {size:,} series between {len(comparison.means)} groups of {name}",
        "gradient": f"We regressed the coefficients of {size:,} series on {name}",
    }[comparison.kind]
    sentences = [
        f"{aim}, {COMBINING if comparison.settings.models_error else WEIGHTING}.",
        "Standard errors allow for synchrony, through the covariance of the estimates implied by the correlations of "
        "the sites' yearly residuals, with Satterthwaite's degrees of freedom; this is an extension by arcorrect that "
        "has not been peer-reviewed.",
    ]
    if comparison.drivers:
        sentences.append(
            "The effects of covariates were treated likewise. Two sites' estimates were taken to correlate as their "
            "residuals did, times the correlation of the regressors concerned, given the other regressors."
        )
    if comparison.clusters.name or comparison.groups:
        sentences.append(
            "Intervals were widened to those from Bell and McCaffrey's "
            f"{'cluster' if comparison.clusters.name else 'heteroscedasticity'}-robust variance where that gave wider "
            f"ones{'' if comparison.clusters.name else UNEQUAL_MEANS}."
        )
    if len(comparison.effects) > 1:
        sentences.append("The p-values of differences were adjusted by Holm's method; their intervals were not.")
    left = [
        f"{len(n.facts['labels']):,} {LEFT_OUT[n.facts['reason']]}"
        for n in comparison.notes
        if n.kind == "left out" and n.facts["reason"] != "not fitted"
    ]
    if left:
        sentences.append(f"We left out {_and(left)}.")
    return " ".join([*sentences, assumptions(comparison), *answer(comparison), *relations(comparison)])
