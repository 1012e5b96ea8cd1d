import openpyxl
import pytest
from PIL import Image

from core.cli.main import main
from tests.surveys import as_csv, awkward


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "voles.csv").write_bytes(as_csv(awkward()))
    monkeypatch.chdir(tmp_path)


def test_plot_takes_the_flags_of_fit_and_its_own(tmp_path, capsys):
    flags = "--kind forest --order 1 --level 0.8 --colour habitat --no-originals -o figure.SVG"
    assert main(["plot", "voles.csv", *flags.split()]) == 0
    svg, said = (tmp_path / "figure.SVG").read_text(encoding="utf-8"), capsys.readouterr().err
    assert "φ₁ with 80% interval" in svg and ">meadow<" in svg and "Original" not in svg and "φ₂" not in svg
    assert "1 series could not be fitted" in said and "175 x" in said


def test_a_picture_has_its_resolution():
    assert main(["plot", "voles.csv", "--width", "single", "-o", "figure.png"]) == 0
    with Image.open("figure.png") as picture:
        assert (picture.mode, round(picture.info["dpi"][0]), picture.width) == ("RGB", 600, 2007)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("plot voles.csv -o figure.doc", ".pdf, .svg"),
        ("plot voles.csv --colour height -o figure.pdf", "habitat, latitude"),
        ("correct voles.csv -o report.html", "no .html file"),
        ("fit missing.csv -o paper.doc", ".csv, .xlsx, .html or .docx"),
        ("compare voles.csv -o figure.pdf", "plot draws figures"),
        ("plot voles.csv --kind effects -o figure.pdf", "--covariate"),
        ("plot voles.csv --rename Gappy -o figure.pdf", "S1=North shore"),
    ],
)
def test_a_refusal_writes_nothing(arguments, message, tmp_path, capsys):
    assert main(arguments.split()) == 2
    assert message in capsys.readouterr().err and len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize("name", ["results", "results.TXT", "results-1.2", "tmp.Xq3bLw09Zk"])
def test_a_name_that_promises_no_other_format_gets_csv(name, tmp_path):
    assert main(["fit", "voles.csv", "--order", "1", "-o", name]) == 0
    assert (tmp_path / name).read_text(encoding="utf-8-sig").startswith("series,status")


def test_fit_writes_the_report_and_the_whole_workbook(tmp_path):
    for name in ("report.html", "results.xlsx"):
        assert main(["fit", "voles.csv", "--method", "burg", "--missing", "-9", "-o", name]) == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.startswith("<!doctype html>") and "--method burg" in page and "--missing=-9" in page
    assert openpyxl.load_workbook("results.xlsx").sheetnames == [
        "results",
        "table",
        "data",
        "key",
        "methods",
        "arcorrect",
    ]
