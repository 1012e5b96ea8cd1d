"""The commands that build the tables, `validate` and `benchmark`."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import fields, replace
from functools import partial
from importlib import import_module
from pathlib import Path

from ..calibration.build_plan import BuildPlan
from ..errors import InputError
from ..inference.stored_tables import FOLDER
from .output import check_destination, write

PLAN_HELP = {
    "seed": "of all the simulations",
    "degree": "K, the degree of the Hermite polynomials",
    "grid_ar1": "true values of phi for AR(1)",
    "grid_ar2": "true values of each partial autocorrelation for AR(2)",
    "replicates": "series at each grid point",
    "lengths": "series lengths n",
    "critical_grid": "points along each axis of the critical values' grid",
    "critical_replicates": "series at each of those points",
    "critical_lengths": "series lengths of the critical values",
}
SECTIONS = (
    "reference",
    "paper",
    "accuracy",
    "refined",
    "real",
    "sparse",
    "regulation",
    "broken",
    "error",
    "visits",
    "compare",
    "covariates",
    "seasons",
    "forecast",
)


def _add_workers(parser: ArgumentParser) -> None:
    def positive(text: str) -> int:
        if int(text) < 1:
            raise ValueError(text)
        return int(text)

    parser.add_argument("--workers", type=positive, default=os.cpu_count() or 1, help="processes (default: one a core)")


def _add_work(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--work", type=Path, default=Path(".build-tables"), help="for checkpoints (default: %(default)s)"
    )
    _add_workers(parser)


@contextmanager
def _building(out: Path, work: Path) -> Iterator[None]:
    try:
        out.mkdir(parents=True, exist_ok=True)
        yield
    except OSError as error:
        raise InputError(f"Cannot write {error.filename}: {error.strerror}. Choose another --out or --work.") from error
    with suppress(OSError):
        work.rmdir()


def add_build(parser: ArgumentParser) -> None:
    for field in fields(BuildPlan):
        many = isinstance(field.default, tuple)
        text = f"{PLAN_HELP[field.name]} (default: {'10 to 50' if field.name == 'lengths' else field.default})"
        flag = "--" + field.name.replace("_", "-")
        parser.add_argument(flag, type=int, nargs="+" if many else None, default=field.default, metavar="N", help=text)
    parser.add_argument("--out", type=Path, help="folder for the tables (default, at full scale only: the app's own)")
    _add_work(parser)
    parser.set_defaults(run=_build)


def _build(arguments: Namespace) -> int:
    from ..calibration.build import build

    given = vars(arguments) | {name: tuple(getattr(arguments, name)) for name in ("lengths", "critical_lengths")}
    plan = BuildPlan(**{field.name: given[field.name] for field in fields(BuildPlan)})
    if arguments.out is None and replace(plan, seed=BuildPlan().seed) != BuildPlan():
        raise InputError("These are not the full-scale settings, so the app's own tables are kept. Give --out FOLDER.")
    out = arguments.out or FOLDER
    with _building(out, arguments.work):
        made = build(plan, out, arguments.work, arguments.workers)
    series, seconds = sum(made["series"].values()), made["seconds"]
    rate = series / max(seconds["simulating"], 0.1)
    print(
        f"Built {out} in {sum(seconds.values()) / 60:.1f} minutes: {series:,} series, {rate:,.0f} a second.",
        file=sys.stderr,
    )
    return 0


def add_build_small_table(parser: ArgumentParser, module: str) -> None:
    """`module`, in `calibration`, has the table's `build`. It is loaded only when the command is run."""
    parser.add_argument("--out", type=Path, default=FOLDER, help="folder for the table (default: the app's own)")
    _add_work(parser)
    parser.set_defaults(run=partial(_build_small_table, module))


def _build_small_table(module: str, arguments: Namespace) -> int:
    build = import_module(f"..calibration.{module}", __package__).build
    with _building(arguments.out, arguments.work):
        series = build(arguments.out, arguments.work, arguments.workers)
    print(f"Built the table in {arguments.out}, from {series:,} series.", file=sys.stderr)
    return 0


def add_validate(parser: ArgumentParser) -> None:
    parser.add_argument("--only", choices=SECTIONS, action="append", help="run this section (repeatable)")
    parser.add_argument("--quick", action="store_true", help="a small run, judged with its larger simulation error")
    parser.add_argument("--seed", type=int, default=2020, help="of the simulations (default: %(default)s)")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="a Markdown file (default: standard output)")
    _add_workers(parser)
    parser.set_defaults(run=_validate)


def _validate(arguments: Namespace) -> int:
    from ..validation.sections import validate

    check_destination(arguments.output)
    text, passed = validate(arguments.only or SECTIONS, arguments.seed, arguments.quick, arguments.workers)
    write(text.encode(), arguments.output)
    return 0 if passed else 1


def add_benchmark(parser: ArgumentParser) -> None:
    parser.add_argument("--quick", action="store_true", help="fewer series and repeats")
    parser.set_defaults(run=_benchmark)


def _benchmark(arguments: Namespace) -> int:
    from ..validation.speed.benchmark import benchmark

    write(benchmark(arguments.quick).encode(), None)
    return 0
