"""Messages with their remedies as buttons."""

from dataclasses import replace

import pytest

from core.errors import InputError
from core.messages import Message, choice
from pages.ui.visitor import state
from pages.ui.widgets.controls import literal
from pages.ui.widgets.questions import ranked
from tests.app.app_driver import click, go_to, link, notices, open_link, run, upload, widget
from tests.surveys import as_csv, survey

LABEL = "Leave out `<b>`[x](y) :red[$1$]"
DOUBT = Message(
    "doubt",
    "The <last> rows look odd.",
    (choice(LABEL, last_row=21, trend="linear"), choice("Name another column", value=...)),
    "Are they data?",
)
PLAIN = Message("plain", "A remark.")


def with_reader(monkeypatch, read):
    original = state.read
    monkeypatch.setattr(state, "read", lambda data, options, name: read(original(data, options, name), options))
    return upload(open_link({"file": "mine.csv"}), "mine.csv", as_csv(survey()))


def test_doubts_come_first_then_what_can_be_mended_and_concerns_most():
    few, many = (Message("w", "W.", (choice("Mend", offset=1),), series=rows) for rows in ((1,), (1, 2)))
    second = replace(DOUBT, text="Another.", question="And these?")
    assert ranked([PLAIN, few, DOUBT, many, second, PLAIN]) == [DOUBT, second, many, few, PLAIN]


def test_a_question_is_answered_with_one_click(monkeypatch):
    app = with_reader(
        monkeypatch, lambda data, options: data if options.last_row else replace(data, warnings=(PLAIN, DOUBT))
    )
    assert notices(app, "warning")[0] == "Are they data? The <last> rows look odd. Name another column."
    assert "A remark." in notices(app, "warning")
    assert {button.label for button in app.main.button} >= {f"`` {LABEL} ``"}
    assert not any("Name another" in button.label for button in app.main.button)
    next(button for button in app.main.button if LABEL in button.label).click()
    assert run(app).dataframe[0].value["n"].tolist() == [20]
    assert (link(app)["last_row"], link(app)["trend"]) == (["21"], ["linear"])
    assert widget(app.segmented_control, "Trend").value == "linear"
    assert not any("Are they data?" in text for text in notices(app, "warning"))


def test_questions_come_one_at_a_time_and_warnings_can_be_dismissed(monkeypatch):
    second = Message("doubt", "Zeros.", (choice("Yes", absent="zero"),), "Are they real?")

    def read(data, options):
        return replace(data, warnings=(PLAIN, *[DOUBT] * (not options.last_row), *[second] * (not options.absent)))

    app = with_reader(monkeypatch, read)
    assert [text[:14] for text in notices(app, "warning")] == ["Are they data?", "A remark."]
    assert notices(click(app, "Next question (2 open)"), "warning") == ["Are they real? Zeros.", "A remark."]
    click(click(app, "Dismiss"), "Yes")
    assert [text[:14] for text in notices(app, "warning")] == ["Are they data?"]
    assert "A remark." in notices(click(go_to(app, "data"), "Show dismissed warnings"), "warning")


def test_a_refusal_offers_its_remedy(monkeypatch):
    def read(data, options):
        if options.repeats == "skip":
            raise InputError(Message("repeats", "Years repeat.", (choice("Take their mean", repeats="mean"),)))
        return data

    app = with_reader(monkeypatch, read)
    assert notices(app, "error") == ["Years repeat."]
    widget(app.button, "Take their mean").click()
    assert len(run(app).dataframe[0].value) == 3


@pytest.mark.parametrize("text", ["*a*", "a_b_", "www.x.org", ":smile:", "$x$", "1. a", "# a", "a -> b", "<b>", "a&b"])
def test_a_label_with_any_markup_is_code(text):
    assert literal(text) == f"` {text} `"
    assert literal("Take the mean (Røros, 2)") == "Take the mean (Røros, 2)"


def test_a_question_is_not_repeated_in_the_note_of_every_series(monkeypatch):
    def read(data, _):
        return replace(data, series=tuple(replace(one, notes=(DOUBT,)) for one in data.series), warnings=(DOUBT,))

    notes = with_reader(monkeypatch, read).dataframe[0].value["Note"]
    assert notes.str.contains("An open question").all() and not notes.str.contains("look odd").any()
