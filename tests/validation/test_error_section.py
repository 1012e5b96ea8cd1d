"""The quick run of the section on observation error must be able to fail."""

import pytest

from core.inference.posterior import Posterior
from core.validation.observation_error import HELD, _row
from core.validation.validation_run import ValidationRun


@pytest.mark.slow
def test_95_percent_intervals_that_are_really_80_percent_are_caught(monkeypatch):
    right, (design, targets) = Posterior.intervals, list(HELD.items())[-1]
    monkeypatch.setattr(Posterior, "intervals", lambda self, level: right(self, level - 0.15))
    assert not _row(ValidationRun(2020, True, 1), design, 10, targets)["Worst coverage"].passed
