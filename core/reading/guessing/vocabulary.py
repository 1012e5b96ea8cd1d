"""What a column's name says about its contents. Names only ever add to the evidence of the cells.

The lists need not be complete: the user sees each column's role, and can change it.
"""

import re
import unicodedata
from functools import cache, lru_cache


@cache
def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Written without accents, as `words` leaves them.
_YEAR = _set(
    "year years yr yrs yyyy annee an ano anno anio jahr jaar ar aar vuosi rok ev aasta год 年 年度 西暦 年份 연도"
)
_DATE = _set("date dates datum dato fecha datetime timestamp eventdate дата 日付")
_STEP = _set("time t step timestep generation gen period census occasion session week tid zeit temps tiempo")
_CALENDAR = _set("month mes mois monat day doy season winter survey visit")
_PLACE = _set(
    "site station plot location locality loc place area region district county province state "
    "country island lake river stream colony transect grid route unit sector sect zone block quadrat series "
    "population pop subpopulation herd stock lokalitet lokal fylke standort gebiet ort lieu sitio localidad alue "
    "paikka 地点 調査地 場所 地域 lek "
    "kommune municipality commune gemeinde localite parcelle parcela estacion study"
)
_SPECIES = _set("species spp sp genus taxon binomial art espece especie laji 種 種名 specie soort gatunek druh taxa")
_SPECIES_NAME = re.compile(r"(scientific|sci|latin|valid|common|vernacular|english|species|taxon)name|genusspecies")
_KIND = _set("sex stage lifestage age ageclass type units variable metric measure parameter")
_SEASON = _set("season seas saison sesong")
_GROUP = _SPECIES | _SEASON | _set("month quarter sex stage age")
_ID = _set("id ids code no nr num number name label key")
_DESCRIPTION = _set("type class size status description")
_NOTE = _set(
    "note notes comment comments remark remarks observer observers recorder flag flags quality qc source "
    "reference method weather kommentar bemerkung 備考 citekey citation author authors protocol recorded surveyor "
    "beobachter observateur observador observator quelle fuente kilde kalla lahde"
)
_REPLICATE = _set("visit replicate rep round repeat sample pass")
_SITE_FACT = _set("lat latitude lon long lng longitude elevation elev altitude alt easting northing latitud longitud")
_VALUE = _set(
    "count counts abundance density value values population pop popsize individuals captures catch cpue "
    "anzahl antall antal effectif abondance 個体数"
)
_VALUE_FILLER = _set("total size of number estimate estimated index mean annual raw")
_VALUE_PHRASES = _set("organismquantity individualcount popvalue")
_VALUE_HINT = _VALUE | _set(
    "n number total estimate est index abund abun dens headcount pairs nests colonies males females "
    "adults birds animals stock biomass cover harvest bag escapement spawners "
    "quantity nombre numero abundancia captura conteo aantal lkm maara"
)
_RATE = _set("density dens cpue index rate per cover biomass")
_SAMPLING_UNIT = _REPLICATE | _set("trap stake point stop haul tow net subplot session event")
_INDIVIDUAL = _set(
    "tag tags ltag rtag eartag ring band pit chip ear animal individual sex age weight wgt wt mass length len hindfoot "
    "hindft hfl wing svl tarsus bill tail width height girth dbh recapture recap gewicht poids peso vekt vikt paino "
    "lange longueur lengde"
)
_EFFORT = _set(
    "effort duration traps nets trapnights nights trapdays days hours hunters "
    "innsats aufwand esfuerzo sforzo anstrangning "
    "samplesizevalue areal"
)
_EFFORT_FILLER = _set("trap trapping net survey surveyed sampling hunting hunter party of number no n total per year")
_EFFORT_ENDING = re.compile(r".{3,}(dager|dagar|dogn|dygn|nachte|naechte|paivat|timer|stunden)|(jagd|fang|fallen)tage")
_CLIMATE = _set("nao pdo enso soi amo npgo mei sst ndvi")
_SURROUNDINGS = _CLIMATE | _set(
    "temperature temp rainfall rain precipitation precip ppt snow snowfall snowdepth cloud wind humidity "
    "salinity depth ph anom "
    "flow discharge climate ratio rate proportion prop percent pct survival mortality growth lambda anomaly lag diff "
    "check uncertainty weight length mass age temperatur nedbor niederschlag pluie lluvia schnee neige"
)
_ERRORS = {
    "se": _set("se sem stderr stderror error standardfehler standardfeil sd stdev std deviation"),
    "variance": _set("var variance varianz varians"),
    "cv": _set("cv"),
    "lower": _set("lower low lo lcl lci lwr ll lcb lowerci lowercl"),
    "upper": _set("upper high hi up upp ucl uci upr ul ucb upperci uppercl"),
}
_ANY_ERROR = frozenset().union(*_ERRORS.values())
_ERROR_FILLER = _set("ci cl conf confidence credible limit bound interval standard err dev of the percent pct")
_ESTIMATE = _set("mean median estimate est index fit n")
_UNCERTAINTY = _set("se sd sem stderr cv ci lower upper lcl ucl lci uci lwr upr variance var error")
_COVARIATE = _CLIMATE | _set(
    "flag quality qc observer observers method temperature temp rainfall rain precipitation precip month day doy julian"
)
_TOTAL = _set("total totals totalt totaal tot sum summe suma subtotal overall all gesamt yhteensa 合計 計")
_STATISTIC = _TOTAL | _set("mean average avg median min max minimum maximum sd se stdev n count 平均")
_QUANTILE = re.compile(r"[_. ]q\d\d|quantile|\b[xq]?(2\.5|97\.5)\b", re.IGNORECASE)
_NUMBERED = {word for word in _PLACE | _SPECIES | _SAMPLING_UNIT | _CALENDAR | _STEP if len(word) > 2}
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_VISIT = re.compile(rf"x?\d\d?{_MONTH}|{_MONTH}\d\d?|(visit|round|rep|replicate|pass|week|day|survey)\d+")
_COUNTED = (_VALUE_HINT - _set("est")) | _set("tot sites obs ind juv")
# `SITENO` and `Nmales` are two words.
_GLUED = {word + end: (word, end) for word in _NUMBERED for end in ("id", "no", "nr", "num", "number", "code", "name")}
_GLUED |= {"n" + word: ("n", word) for word in _COUNTED if len(word) > 2}
_TOTAL_HINT = re.compile("|".join(word[:6] for word in _TOTAL | _set("mean average")), re.IGNORECASE)
# `pH` and `lCI` are one word each.
_CAMEL_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])(?!(?<=\bp)H\b|(?<=\b[lu])C[IL]\b)")
_ACCENT = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+")
_BRACKETS = re.compile(r"(?<=.)[(\[].*")
_ROW_NAMES = re.compile(r"|x|x\.1|unnamed: ?0|\.\.\.1|row\.?_?names?|row|index|#", re.IGNORECASE)


@lru_cache(maxsize=2**14)
def words(name: str) -> tuple[str, ...]:
    """`SiteID`, `site_id` and `Site (ID)` all give ("site", "id")."""
    plain = _CAMEL_HUMP.sub(" ", name[:200])
    if not plain.isascii():
        plain = unicodedata.normalize("NFC", _ACCENT.sub("", unicodedata.normalize("NFKD", plain)))
    found = _WORD.findall(plain.casefold())
    return tuple(
        found if _GLUED.keys().isdisjoint(found) else (part for word in found for part in _GLUED.get(word, [word]))
    )


def squeezed(name: str) -> str:
    return "".join(words(name))


def _has(name: str, vocabulary: frozenset[str]) -> bool:
    return not vocabulary.isdisjoint(words(name))


def _only(name: str, vocabulary: frozenset[str], filler: frozenset[str] = frozenset()) -> bool:
    """Whether the name, less a unit in brackets, is made of these words and nothing but fillers."""
    if not _has(name, vocabulary):
        return False
    found = set(words(_BRACKETS.sub("", name)))
    return bool(found & vocabulary) and found - vocabulary <= filler


def is_year(name: str) -> bool:
    return _only(name, _YEAR, _CALENDAR | _STEP | _set("of sampling sample calendar"))


def is_time(name: str) -> bool:
    return is_year(name) or _only(
        name, _YEAR | _DATE | _STEP, _ID | _CALENDAR | _set("of sampling sample index point event")
    )


def is_calendar(name: str) -> bool:
    """`month` or `survey`: the time where nothing better is, and otherwise a part of the year."""
    return _only(name, _CALENDAR, _ID)


def mentions_time(name: str) -> bool:
    return _has(name, _YEAR | _DATE | _STEP | _CALENDAR)


def mentions_date(name: str) -> bool:
    return _has(name, _DATE)


def own_words(affix: str) -> str:
    """The words around a year, such as `spring` in `spring_1991`, unless they only say that it is one."""
    return "" if is_time(affix) else affix


def is_species(name: str) -> bool:
    return _only(name, _SPECIES, _ID | _set("genus latin")) or bool(_SPECIES_NAME.fullmatch(squeezed(name)))


def mentions_species(name: str) -> bool:
    return is_species(name) or _has(name, _SPECIES)


def is_kind(name: str) -> bool:
    """What was counted within a species, or in which unit."""
    return _only(name, _KIND, _ID | _set("count of class life group organism quantity"))


def is_place(name: str) -> bool:
    return mentions_key(name) and _has(name, _PLACE)


def is_key(name: str) -> bool:
    """`site`, `plot_id`, `season`: enough to make a column of numbers a column of labels."""
    return _only(name, _PLACE | _GROUP, _ID)


def mentions_key(name: str) -> bool:
    if "study" in words(name) and not is_id(name) and not _has(name, _PLACE - {"study"}):
        return False
    return (_has(name, _PLACE | _GROUP) or is_species(name)) and not _has(name, _DESCRIPTION | _NOTE)


def names_series(name: str) -> bool:
    """A place or a species, as against a season or a stage, which may merely describe a year's survey."""
    return mentions_key(name) and (_has(name, _PLACE) or is_species(name))


def is_broad(name: str) -> bool:
    """A place that usually holds several sites."""
    return _has(name, _set("region country state province county district zone area"))


def is_circumstance(name: str) -> bool:
    """The weather of a visit, or whether anything was seen on it."""
    return _has(name, _SURROUNDINGS - _KIND - _set("depth")) or _has(name, _set("status presence present"))


def names_a_visit(name: str) -> bool:
    """The heading of one of a year's counts: `28-may`, `visit2`."""
    return bool(_VISIT.fullmatch("".join(words(name))))


def is_area(name: str) -> bool:
    """A place, or its size."""
    return _only(name, _set("area"))


def is_part_of_year(name: str) -> bool:
    return mentions_time(name) and not is_season(name) and not names_series(name)


def is_season(name: str) -> bool:
    return _only(name, _SEASON, _ID)


def is_id(name: str) -> bool:
    found = words(name)
    return bool(found) and (
        found[-1] in {"id", "code", "objectid", "fid"} or (found[0] == "id" and found[-1].isalpha())
    )


def is_note(name: str) -> bool:
    return _has(name, _NOTE)


def is_replicate(name: str) -> bool:
    return _only(name, _REPLICATE, _ID)


def is_site_fact(name: str) -> bool:
    return _only(name, _SITE_FACT, _set("decimal dd deg m n e site"))


def is_value(name: str) -> bool:
    return _only(name, _VALUE, _VALUE_FILLER) or squeezed(name) in _VALUE_PHRASES


def hints_at_value(name: str) -> bool:
    numbers_places = is_key(name) and _has(name, _ID)
    return _has(name, _VALUE_HINT) and not (hints_at_covariate(name) or is_id(name) or numbers_places)


def names_a_quantity(name: str) -> bool:
    """`N_mean` or `q95`, as against a site or a species. A total may stand beside sites."""
    summary = _has(name, _set("mean median mode min max avg")) or bool(_QUANTILE.search(name))
    return (hints_at_value(name) and not mentions_total(name)) or summary or hints_at_log(name)


def hints_at_rate(name: str) -> bool:
    return _has(name, _RATE)


def hints_at_log(name: str) -> bool:
    return _has(name, _set("log ln log10 log2 logn lnn logged"))


def hints_at_covariate(name: str) -> bool:
    """Too weak to leave a column out, since Snow Lake is a site."""
    return _has(name, _SURROUNDINGS | _EFFORT)


def is_effort(name: str) -> bool:
    whole = squeezed(name)
    named = whole in _EFFORT or _only(name, _EFFORT, _EFFORT_FILLER)
    return named or "effort" in words(name) or bool(_EFFORT_ENDING.fullmatch(whole))


def is_sampling_unit(name: str) -> bool:
    return _only(name, _SAMPLING_UNIT, _ID | _set("desc"))


def is_trait(name: str) -> bool:
    """A tag or a measure of one animal."""
    return _has(name, _INDIVIDUAL) and not (is_value(name) or _has(name, _set("catch cpue")) or mentions_total(name))


def is_coordinate(name: str) -> bool:
    return is_site_fact(name) or name.casefold() in ("x", "y")


def error_of(name: str) -> tuple[str, tuple[str, ...]] | None:
    """The kind of error that a name speaks of, and its other words: `voles_se` gives ("se", ("voles",))."""
    bare = {word: word.strip("0123456789") for word in words(name)}
    if _ANY_ERROR.isdisjoint(bare.values()):
        return None
    for kind, own in _ERRORS.items():
        if not own.isdisjoint(bare.values()):
            return kind, tuple(word for word in bare if bare[word] not in own | _ERROR_FILLER and word != "95")
    return None


def without_estimate(found: tuple[str, ...]) -> tuple[str, ...]:
    """The words of `vole_mean` that `vole_se` shares."""
    return tuple(word for word in found if word not in _ESTIMATE)


def is_uncertainty(name: str) -> bool:
    return _has(name, _UNCERTAINTY)


def is_covariate(name: str) -> bool:
    return _only(name, _COVARIATE, _set("trap trapping survey sampling mean of year c mm index winter"))


def mentions_total(name: str) -> bool:
    if name.isascii() and not _TOTAL_HINT.search(name):
        return False
    return _has(name, _TOTAL - {"all"}) or _only(name, _TOTAL | _set("mean average"), _PLACE | _set("sites species"))


def is_statistic(name: str) -> bool:
    """The label of a row that sums up the rows above it."""
    return _only(name, _STATISTIC, _set("grand of years sites")) or _has(name, _TOTAL)


def is_row_names(name: str) -> bool:
    return bool(_ROW_NAMES.fullmatch(name))


def names_a_fact(name: str) -> bool:
    return is_site_fact(name) or is_id(name) or is_key(name) or is_covariate(name) or is_effort(name)


def names_a_season(name: str) -> bool:
    return _only(name, _set("spring summer autumn fall winter wet dry"), _VALUE)


def is_units(name: str) -> bool:
    """A column that gives each series' unit of measure. A plain `unit` is more often a place."""
    return squeezed(name) in ("units", "samplingunits", "unitofmeasure", "measurementunit", "organismquantitytype")


def is_deviation(name: str) -> bool:
    return _has(name, _set("sd stdev deviation"))
