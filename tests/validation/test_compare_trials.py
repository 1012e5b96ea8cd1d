from dataclasses import replace

import pytest

from core.inference.pooling import Pooled
from core.validation.across_sites import across_sites
from core.validation.noisy_surveys import noisy_surveys
from core.validation.validation_run import ValidationRun


@pytest.mark.parametrize("section", [across_sites, pytest.param(noisy_surveys, marks=pytest.mark.slow)])
def test_a_quick_run_fails_intervals_that_cover_85_percent(section, monkeypatch):
    right = Pooled.contrasts
    monkeypatch.setattr(Pooled, "contrasts", lambda *given: replace(found := right(*given), se=0.7 * found.se))
    assert any(not cell.passed for cell in list(section(ValidationRun(2020, True, 1))[0].rows[-1].values())[1:])
