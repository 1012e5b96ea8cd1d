"""The `plot` command."""

import sys
from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from dataclasses import fields
from pathlib import Path

from ..analysis.forecasting import forecast_dataset
from ..analysis.seasonal import analyse_seasons
from ..errors import InputError
from ..figures.printed.design import DESIGN_CHOICES, FORMATS, MILLIMETRES, Design
from ..prose.wording import first_few
from ..results_table import results_table
from .fit_commands import add_analysis_flags, analysed, progress
from .forecast_command import add_outlook_flags, outlook_from
from .output import write
from .seasons_command import add_season_flags

CHOICES_HELP = {
    "kind": "on the triangle; a row for each series; by an attribute, with the fitted line or group means; the series "
    "themselves; the effects of covariates; density dependence by season; or forecasts",
    "width": f"one column of a page ({MILLIMETRES['single']} mm) or two ({MILLIMETRES['double']} mm)",
    "coefficient": "the panels of forest and attribute",
}
COLUMNS_HELP = {
    "colour": "colour the series by this column of the results",
    "by": "compare the sites by this attribute (default for attribute: that of --colour, or the first)",
    "cluster": "the attribute whose values are the replicates of a comparison, as in compare",
    "sort": "order a forest plot by this column of the results",
}
SWITCHES_HELP = {
    "originals": "the original estimates (default: yes)",
    "intervals": "each series' intervals (default: in a forest plot)",
    "labels": "the names of the series (default: in a forest plot)",
    "means": "the mean, group means or fitted line (default: where there is an attribute)",
}
SUFFIXES = {f".{name}": name for name in FORMATS} | {".tif": "tiff"}


def add_plot(parser: ArgumentParser) -> None:
    formats = f"a {', '.join(SUFFIXES)} file"
    parser.add_argument("-o", "--output", type=Path, metavar="FIGURE", required=True, help=formats)
    group = parser.add_argument_group("the figure")
    for name, text in CHOICES_HELP.items():
        default = getattr(Design(), name)
        group.add_argument(
            f"--{name}", choices=DESIGN_CHOICES[name], default=default, help=f"{text} (default: {default})"
        )
    for name, text in COLUMNS_HELP.items():
        group.add_argument(f"--{name}", metavar="COL", help=text)
    for name, text in SWITCHES_HELP.items():
        group.add_argument(f"--{name}", action=BooleanOptionalAction, default=getattr(Design(), name), help=text)
    group.add_argument("--greyscale", action="store_true", help="without colour; categories differ in shape")
    group.add_argument("--zoom", action="store_true", help="only the part of the triangle that holds the estimates")
    text = "print a series, group, column or axis (phi1, phi2, year, value) under another name (repeatable)"
    group.add_argument("--rename", action="append", metavar="OLD=NEW", help=text)
    add_outlook_flags(parser)
    add_season_flags(parser)
    add_analysis_flags(parser)
    parser.set_defaults(run=_plot)


def _plot(arguments: Namespace) -> int:
    file_format = SUFFIXES.get(arguments.output.suffix.lower())
    if file_format is None:
        raise InputError(f"Cannot tell the format of {arguments.output}. End its name in one of {', '.join(SUFFIXES)}.")
    design = Design(**{field.name: getattr(arguments, field.name) for field in fields(Design)})
    outlook, analysis = outlook_from(arguments), analysed(arguments)

    from ..figures.printed.drawing import draw, draw_record

    if design.kind == "forecast":
        found = forecast_dataset(analysis.dataset, analysis.settings, outlook, progress("Forecasting"))
        drawing, skipped = draw_record(found, design), int((~found.made).sum())
    elif design.kind == "seasons":
        paired = analyse_seasons(analysis.dataset, analysis.settings, arguments.first_season, arguments.second_season)
        drawing, skipped = draw_record(paired, design), sum(bool(one.problem) for one in paired.series)
    else:
        drawing = draw(results_table(analysis.outcomes), design, analysis.outcomes)
        skipped = int((~analysis.outcomes.fits.fitted).sum())
    write(drawing.to_bytes(file_format), arguments.output)
    command = design.kind if design.kind in ("forecast", "seasons") else "fit"
    lines = [f"{skipped:,} series could not be fitted and are not drawn; `{command}` says why."] if skipped else []
    if unused := [old for old, _ in design.rename if old not in drawing.renamable]:
        lines.append(f"Not in this figure, and so not renamed: {first_few(unused, 10)}.")
    lines += [f"Warning: {note.worded('flags')}" for note in drawing.notes]
    lines.append("Wrote {}, {:.0f} x {:.0f} mm.".format(arguments.output, *drawing.millimetres))
    print(*lines, f"A caption to start from: {drawing.caption}", sep="\n", file=sys.stderr)
    return 0
