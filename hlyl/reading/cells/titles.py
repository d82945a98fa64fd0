"""The population, sex, year and measure that titles, sheet names and file names give."""

import re
from collections.abc import Sequence
from dataclasses import replace

from hlyl.labels import Label, find_period, period_span
from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.phrases import says, without
from hlyl.reading.cells.place_names import is_bare_name, is_place, names_in, population_in
from hlyl.reading.grid import Grid

_HMD_TITLE = re.compile(
    r"\s*(?P<population>.+?)\s*, (?P<kind>life tables?|death rates|exposures? to risk|deaths|population size)"
    r"\s*\((?P<layout>[^)]*\dx\d[^)]*|(?:period|cohort|abridged|1-year)[^)]*)\),?\s*(?P<sex>\w*)",
    re.IGNORECASE,
)
_HMD_COHORT_FILE = re.compile(r"ltcoh|(?:^|\.)c(?:Mx|Exposures)")
_SEX_LETTER = re.compile(r"(?:^|[\d _.-]|(?<=[qml]x))([MF])(?:[\d _.-]*$|[ _.-](?!\d{1,3}\b))")
# After these words a letter numbers a table, or may stand for mujeres or mulheres.
_NO_SEX_LETTER = re.compile(r"(?i)^(?:table|annex|appendix|sheet)\W?_?[MF]\b|(?:tabla|t[aá]bua|vida).*M")
_WIDEST_PERIOD = 10


def hmd_label(title: str, source: str) -> Label | None:
    match = _HMD_TITLE.match(title)
    if not match:
        return None
    cohort = "cohort" in match["layout"].lower()
    sex = {"females": "female", "males": "male", "total": "both"}.get(match["sex"].lower())
    return Label(source, match["population"], sex or vocabulary.sex_named(match["sex"]), cohort=cohort)


def label_of(grid: Grid, titles: Sequence[str]) -> Label:
    """`titles` are the texts above the table, from the top."""
    if grid.label:
        return replace(grid.label, source=grid.source)
    stem = grid.stem
    for title in (*titles, ", ".join(titles)):
        if label := hmd_label(title, grid.source):
            return replace(label, sex=label.sex or vocabulary.sex_in(stem))
    titles = [title for title in titles if not _is_remark(title)]
    nearest_first = list(reversed(titles))
    names = [grid.sheet, stem]
    sex = _first([*map(vocabulary.sex_in, [*nearest_first, *names]), *map(_sex_letter, names)])
    sex = sex or ("both" if says(grid.sheet, "together") else "")
    label = population_in(titles)
    if not label.population:
        label = _population_in_names(grid.sheet.strip(), stem)
    cohort = bool(_HMD_COHORT_FILE.search(stem)) or any(map(_is_cohort, titles))
    return replace(label, source=grid.source, sex=sex, year=_year(grid, nearest_first, stem), cohort=cohort)


def block_labels(grid: Grid, titles: Sequence[Sequence[str]], restarts: Sequence[bool]) -> list[Label]:
    """A label for each block of a sheet. A block that goes on with the ages of the last one keeps its label."""
    subtitles = [_subtitle(own) if is_new else "" for own, is_new in zip(titles, restarts, strict=True)]
    shared = list(titles[0])
    # Where later blocks have a name above them, the last title above the first block is that block's name.
    if any(subtitles[1:]) and subtitles[0] and (len(shared) > 1 or not says(shared[0], "life_table")):
        whole = label_of(grid, shared[:-1])
    else:
        whole, subtitles[0] = label_of(grid, shared), ""
    labels = [named(label_of(grid, shared), whole, subtitles[0])]
    for own, is_new, subtitle in list(zip(titles, restarts, subtitles, strict=True))[1:]:
        label = _relabelled(labels[-1], own) if is_new else labels[-1]
        labels.append(named(label, whole, subtitle))
    return labels


def measures_in_titles(titles: Sequence[str]) -> list[str]:
    """Every measure that the titles mention, from the nearest."""
    kinds = [match["kind"] if (match := _HMD_TITLE.match(title)) else title for title in reversed(titles)]
    return [measure for text in kinds for measure in vocabulary.measures_in(text)]


def _relabelled(label: Label, titles: Sequence[str]) -> Label:
    """What the titles do not say stays as it was."""
    new = label_of(Grid([]), titles)
    place = replace(new, source=label.source) if new.population else label
    return replace(
        place, sex=new.sex or label.sex, year=new.year or label.year, cohort=new.cohort or label.cohort
    )


def _subtitle(titles: Sequence[str]) -> str:
    """The nearest title, if all that it does is to name its block."""
    title = titles[-1] if titles else ""
    if says(title, "life_table") or vocabulary.measure_of(title) or _HMD_TITLE.match(title):
        return ""
    if vocabulary.sex_in(title) or find_period(title):
        return ", ".join(names_in(title)) if is_bare_name(title) else ""
    return title if re.search(r"[^\W\d]", without(title, "plain")) and len(title) < 60 else ""


def named(label: Label, whole: Label, subtitle: str) -> Label:
    """The label of a block that has a name of its own: a place, or else a part of the `whole`."""
    if not subtitle:
        return label
    own = (
        whole.narrowed(subtitle, unread=True)
        if whole.population and not is_place(subtitle)
        else _called(subtitle)
    )
    return replace(label, population=own.population, aliases=own.aliases, unread_key=own.unread_key)


def _called(name: str) -> Label:
    return Label(population=name, unread_key="" if is_place(name) else name)


def _is_remark(title: str) -> bool:
    """True for "Note: ..." and "Comments: ...", whose years and names are not the table's."""
    lead, colon, _ = title.partition(":")
    return bool(colon) and says(lead, "remark") and not without(lead, "remark", "plain").strip("0123456789 ")


def _first(texts: Sequence[str]) -> str:
    return next(filter(None, texts), "")


def _sex_letter(name: str) -> str:
    letters = set(_SEX_LETTER.findall(name))
    is_clear = len(letters) == 1 and not _NO_SEX_LETTER.search(name)
    return vocabulary.sex_named(letters.pop()) if is_clear else ""


def _is_cohort(title: str) -> bool:
    return says(title, "cohort") and says(title, "life_table") and not re.search(r"(?i)p[eé]riod", title)


def _year(grid: Grid, titles: Sequence[str], stem: str) -> str:
    in_title = _first([vocabulary.period_in_title(title) for title in titles])
    in_sheet = find_period(grid.sheet)
    span, sheet_span = period_span(in_title), period_span(in_sheet)
    if span and sheet_span:
        agree = span[0] <= sheet_span[0] and sheet_span[1] <= span[1] and span[1] - span[0] < 5
        return in_title if agree else in_sheet
    if span and span[1] - span[0] > _WIDEST_PERIOD:
        in_title = ""
    return in_title or in_sheet or _year_in_file_name(stem)


def _year_in_file_name(stem: str) -> str:
    """A name with a list of years does not say which of them a table is for."""
    period = find_period(re.sub(r"(?<=\d{4})_(?=\d{4})", "-", stem))
    years = set(re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", stem))
    span = period_span(period)
    is_only_period = span and years <= {period[:4], period[-4:]} and span[1] - span[0] <= _WIDEST_PERIOD
    return period if is_only_period else ""


def name_of_sheet(sheet: str) -> str:
    """What a sheet's name says besides a sex, a year, a measure and words such as "Table 1"."""
    if is_place(sheet):
        return sheet
    names_sex = vocabulary.sex_named(sheet) or says(sheet, "together")
    if names_sex or find_period(sheet) or vocabulary.measure_of(sheet):
        return ", ".join(names_in(sheet.replace("_", " ")))
    rest = re.sub(r"\d+[a-z]?\b|\d", "", without(sheet, "plain", "life_table", "age", "total"))
    is_numbered = re.fullmatch(r"(?i)(?:tab\w*|tb|sheet|list|feuil|foglio|hoja|data|paste)\W*\d*", sheet)
    return sheet if rest.strip() and not is_numbered and not _sex_letter(sheet) else ""


def _population_in_names(sheet: str, stem: str) -> Label:
    if sheet != stem and (name := name_of_sheet(sheet)):
        return _called(name)
    code = re.match(r"([A-Z]{3}[A-Z_]{0,4})\.", stem)
    return Label(population=code[1] if code else "")
