"""What a project workbook holds, as the dashboard's choices."""

from core.reading.project import Project
from core.settings import Settings

from .address import drop_unusable, kinds, written
from .kept import Query

# The pages keep the other options under their keywords.
KEPT_AS = {"first_season": "first-season", "second_season": "second-season"}


def choices(project: Project) -> Query:
    """Every setting is among them unless it is at its default."""
    options = project.options()
    options["rename"] = tuple(text for pair in options.get("rename", ()) for text in pair)
    if isinstance(below := options.get("below"), str) and below.endswith("%"):
        options |= {"below": below.removesuffix("%"), "below_percent": True}
    if "compare" in project.questions:
        options.setdefault("by", "(nothing)")
    if "forecast" in project.questions:
        options["forecasts"] = True
    usual = {name: getattr(Settings(), name) for name in kinds(Settings)}
    query = {KEPT_AS.get(name, name): written(value) for name, value in options.items() if value != usual.get(name, ())}
    drop_unusable(query, Settings)
    return query
