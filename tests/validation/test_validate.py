import re

import pytest

from core.cli.main import main
from core.cli.maintenance import SECTIONS
from core.inference import correction
from core.validation import sections


def test_the_command_offers_every_section():
    assert list(SECTIONS) == list(sections.SECTIONS)


@pytest.mark.parametrize("section", SECTIONS)
def test_a_quick_run_meets_its_targets(section, capsys):
    status = main(["validate", "--quick", "--only", section, "--workers", "1"])
    out = capsys.readouterr().out
    assert status == 0, out
    assert out.count("\n| ") > 8


def test_a_wrong_correction_is_caught(monkeypatch, capsys):
    right = correction.polynomial_correction
    monkeypatch.setattr(correction, "polynomial_correction", lambda *arguments: 0.95 * right(*arguments))
    assert main(["validate", "--only", "reference", "--workers", "1"]) == 1
    assert "✗" in capsys.readouterr().out


@pytest.mark.slow
def test_the_benchmark_prints_its_ratios(capsys):
    assert main(["benchmark", "--quick"]) == 0
    out = capsys.readouterr().out
    assert len(re.findall(r"\d times", out)) == 10 and len(re.findall(r"ratio \d", out)) == 6
