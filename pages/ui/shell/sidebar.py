"""The controls beside every page: the few that a first analysis needs, and the rest folded away."""

from contextlib import suppress

import streamlit as st

from core.analysis.error_variances import check_error
from core.errors import InputError
from core.prose.wording import WHICH_CORRECTION, percent
from core.reading import Dataset
from core.reading.samples import SAMPLES, TEMPLATE
from core.settings import CHOICES, MAX_CV, METHOD_NAMES

from ..visitor import state
from ..visitor.memory import recall_of
from ..widgets import charts, controls, uploads
from . import navigation

OWN = "own file"
LEVELS = (0.8, 0.9, 0.95, 0.99)
ESTIMATOR_HELP = """How the original coefficients are estimated. Each has a correction of its own.

- **Exact maximum likelihood**: R's `arima(method="ML")`. Uses every observed year of a series with gaps.
- **Conditional maximum likelihood**: R's `ar(method="mle")`. Despite its name it maximises the exact likelihood,
  so the numbers are the same.
- **Burg**: R's `ar(method="burg")`.
- **Yule-Walker**: the default of R's `ar`, and the most biased.
- **Least squares**: the regression of each year on the years before. It can fall outside the stationary range."""
ERRORS = {
    "none": "Not corrected for",
    "census": "None: a complete census",
    "se": "From standard errors",
    "visits": "From repeated visits",
    "poisson": "Counting noise of a sample",
    "cv": "From a CV",
}
ERROR_HELP = """Error in the counts makes density dependence look stronger than it is. Say how large it is, and a
state-space model corrects for it too, in place of the published or refined correction. This is the project's own
extension, and is not peer-reviewed.

- **From standard errors**: a column of your file, or one of variances, CVs or confidence limits.
- **From repeated visits**: the spread among the rows that are averaged or added up within a year.
- **Counting noise of a sample**: Poisson noise, the least error of animals that were caught or seen by chance. It is
  wrong for a census, and skips series that are not whole counts.
- **A complete census**: every animal was counted. Nothing is corrected, and no error is asked about.
- **From a CV**: one coefficient of variation for all values.

Only those that your file allows are offered.
If you do not know the error, see "What if the counts are noisy?" on the Site page."""
WITHOUT_ERROR = ("none", "census")
FIRST_CV = 0.2
UPLOAD_HELP = """As you keep it, long or wide: CSV or other text, Excel, OpenDocument or an R data file, zipped or not.
Or a workbook that you exported here, which brings its whole analysis back.

Your file is held in memory for your visit and is never saved. Your choices are kept in the page's address."""

# The fold counts those of these settings that are not at their defaults, so that none of them acts unseen.
FOLDED = ("level", "trend")
FOLDED_WITH_DATA = ("transform", "offset", "gaps")


def _switch_source(key: str) -> None:
    if st.session_state[key] == OWN:
        state.use_own_source()
    else:
        state.use_sample(st.session_state[key])


def upload(label: str, name: str) -> None:
    uploads.box(label, name, lambda file, data: state.set_source(state.Source(file, data)), UPLOAD_HELP)


def _data() -> None:
    names = {key: sample.title for key, sample in SAMPLES.items()}
    if own := state.own_source():
        names[OWN] = own.name
    key = state.file_key("source")
    st.selectbox(
        "Data",
        list(names),
        index=list(names).index(state.source().sample or OWN),
        format_func=names.__getitem__,
        key=key,
        on_change=_switch_source,
        args=(key,),
    )
    upload("Upload your own", "upload")
    with st.container(key="template"):
        st.download_button(
            "Template",
            TEMPLATE.read_bytes,
            "arcorrect-template.csv",
            "text/csv",
            help="A file to overwrite with your own counts; its numbers are simulated. Other layouts are read as well.",
            on_click="ignore",
            type="tertiary",
        )


def model(with_error: bool = False, with_covariates: bool = False) -> None:
    controls.switch(
        "Model",
        state.setting("order"),
        {1: "AR(1)", 2: "AR(2)"},
        "AR(1) relates each year to the one before: direct density dependence. "
        "AR(2) adds the year before that: delayed density dependence, and cycles.",
    )
    if with_covariates:
        st.caption("With covariates, the fit is by least squares and is corrected by simulation.")
    else:
        estimator("Estimator (originals only)" if with_error else "Estimator")


def estimator(label: str = "Estimator") -> None:
    controls.select(label, state.setting("method"), METHOD_NAMES, ESTIMATOR_HELP)


def _correction(with_error: bool) -> None:
    names = {"published": "Published", "refined": "Refined"}
    label = "Correction (not used)" if with_error else "Correction"
    unused = "With observation error, a state-space model takes the place of both. " * with_error
    controls.switch(label, state.setting("correction"), names, unused + WHICH_CORRECTION, disabled=with_error)


def _errors_allowed(dataset: Dataset) -> list[str]:
    allowed = []
    for error in CHOICES["error"]:
        with suppress(InputError):
            check_error(dataset.series, error)
            allowed.append(error)
    return allowed


def _errors_offered() -> dict[str, str]:
    """The one in force stays, even if a link has set it and the page refuses it."""
    allowed = [*WITHOUT_ERROR, state.setting("error").value]
    if not (state.source().lost or state.setting("covariate").value):
        with suppress(InputError):
            allowed += recall_of(_errors_allowed, state.dataset())
    return {error: title for error, title in ERRORS.items() if error in allowed}


def _error(offered: dict[str, str]) -> None:
    cv = state.setting("cv")
    if controls.select("Observation error", state.setting("error"), offered, ERROR_HELP) != "cv":
        cv.set(None)
        return
    if cv.value is None:
        cv.set(FIRST_CV)
    explanation = "The coefficient of variation: a value's standard error, divided by the value."
    controls.number("CV (0.2 is 20%)", cv, explanation, min_value=0.0, max_value=float(MAX_CV), step=0.05, format="%g")


def _inference() -> None:
    level = state.setting("level")
    levels = {value: percent(value) for value in sorted({*LEVELS, level.value})}
    controls.switch("Confidence level", level, levels, "The level of every interval, confidence region and verdict.")
    controls.switch(
        "Trend",
        state.setting("trend"),
        {"none": "None", "linear": "Linear"},
        "Linear fits a straight line along with the coefficients, and uses a correction made for that. "
        "A trend that is left in looks like weak density dependence.",
    )


def _preparation() -> None:
    transform = controls.switch(
        "Transform",
        state.setting("transform"),
        {"auto": "Auto", "log": "Log", "none": "None"},
        "Auto takes natural logs unless the values are negative. Choose None if your values are already logs.",
    )
    controls.number(
        "Offset before the log",
        state.setting("offset"),
        "The c of log(x + c). Auto is 0 without zeros; with zeros it is 1 for whole counts, "
        "and otherwise half the smallest positive value.",
        format="%g",
        step=1.0,
        placeholder="Auto",
        disabled=transform == "none",
    )
    controls.switch(
        "Missing years",
        state.setting("gaps"),
        {"auto": "Auto", "longest-run": "Longest run"},
        "Auto uses every observed year with maximum likelihood, and the longest unbroken run with the other "
        "estimators. Gaps are never filled in or closed up.",
    )


def _folded(uses_data: bool) -> None:
    folded = map(state.setting, FOLDED + FOLDED_WITH_DATA * uses_data)
    changed = sum(choice.value != choice.default for choice in folded)
    with st.expander(f"More settings{f' ({changed} set)' if changed else ''}", key="more_settings"):
        if uses_data and state.setting("error").value in WITHOUT_ERROR:
            st.page_link(navigation.script("covariates"), label="Add covariates", icon=":material/add:")
        _inference()
        if uses_data:
            _preparation()
        controls.switch(
            "The camera saves",
            charts.IMAGE_FORMAT,
            {"svg": "SVG", "png": "PNG"},
            "Point at a figure and press the camera in its corner to save it as it is on screen. "
            "SVG can be edited and scaled; PNG is saved at three times the size.",
        )


def draw(uses_data: bool, has_model: bool) -> None:
    """A page that `has_model` asks for the order and the estimator itself."""
    with_error = uses_data and state.setting("error").value not in WITHOUT_ERROR
    with_covariates = uses_data and bool(state.setting("covariate").value)
    with st.sidebar:
        if uses_data:
            _data()
        if not has_model:
            model(with_error, with_covariates)
        if not with_covariates:
            _correction(with_error)
        later = st.container()
        _folded(uses_data)
    if uses_data:
        # This waits for the file to be read, which the other controls need not.
        with st.container(key="reading"):
            offered = _errors_offered()
        with later:
            _error(offered)
