"""Reading a made-up file, and what came of it."""

import numpy as np

from core.reading import ReadError, ReadOptions, prepare, read
from core.reading.changes import answered
from tests.reading.survey import as_text


def load(content, **options):
    """Read rows, text, bytes or a DataFrame."""
    content = as_text(content) if isinstance(content, list) else content
    return read(content.encode() if isinstance(content, str) else content, ReadOptions(**options))


def observations(dataset):
    """The series that can be analysed, in the form of SURVEY."""
    return {
        series.label: {
            t: x for t, x in zip(series.times.tolist(), series.values.tolist(), strict=True) if not np.isnan(x)
        }
        for series in dataset.series
        if not series.problem
    }


def problems(dataset):
    return {series.label: str(series.problem) for series in dataset.series if series.problem}


def said(result):
    return " ".join(map(str, result.warnings))


def summary(dataset):
    return " ".join(map(str, dataset.summary))


def doubts(*results):
    """The kind of each question that is asked."""
    return [message.kind for result in results for message in result.warnings if message.question]


def advised(source, *kinds, **options):
    """Read, taking the first complete answer to a question of each of these kinds in turn. Gives the scaled series.

    "repeats:Add" takes the first whose label has that word.
    """
    reading, scaling = ReadOptions(**options), {}
    for kind in (*kinds, None):
        try:
            dataset = read(source, reading)
            prepared = prepare(dataset, **scaling)
            plan, messages = dataset.understood.plan, dataset.warnings + prepared.warnings
        except ReadError as error:
            if kind is None:
                raise
            plan, messages = error.understood.plan, [error.message]
        if kind is None:
            return dataset, prepared
        kind, _, word = kind.partition(":")
        (message, *_) = [message for message in messages if message.kind == kind and message.question]
        answer = dict(next(one for one in message.choices if one.complete and word in one.label).options)
        scaling |= {"transform": answer.pop("transform")} if "transform" in answer else {}
        reading = answered(reading, plan, **answer)
    raise AssertionError
