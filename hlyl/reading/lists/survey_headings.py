"""What the headings of a list of prevalence say of their column."""

from hlyl.reading.cells import vocabulary
from hlyl.reading.cells.phrases import says
from hlyl.reading.lists import words
from hlyl.reading.outlines.outline import Column


def role_of(column: Column) -> str:
    """The lowest heading that means something decides: "SE" under "Disability" is an error."""
    # "Total" beside "Men" and "Women" is a sex, and says nothing more.
    texts = [
        text
        for text in (*reversed(column.headings), *reversed(column.spanning))
        if not (column.sex and vocabulary.is_everybody(text))
    ]
    return next(filter(None, map(_role_in, texts)), "")


def _role_in(text: str) -> str:
    if says(text, "expectancy") and not is_share(text):
        return "other"
    if role := _role_in_sampling(text):
        return role
    if says(text, "institutions") and not words.health_in(text) and "preval" not in text.lower():
        return "institutions"
    if is_share(text):
        return "share"
    if says(text, "cases") or (words.counts(text) and words.health_in(text)):
        return "cases"
    if words.counts(text) and (len(text) < 12 or not says(text, "estimate")):
        return "count"
    if words.health_in(text) and not says(text, *words.DEATHS):
        return "share"
    if text and not words.without(text, "everybody"):
        return "everybody"
    return "other" if vocabulary.measure_of(text) else "value" if says(text, "estimate") else ""


def _role_in_sampling(text: str) -> str:
    # "Std. error" is an error, though "std" alone is another spread and "relative error" is too.
    if says(text, "standard error") and not says(text.replace("td", ""), "other spread"):
        return "error"
    role = next((role for role in ("other spread", "lower", "upper", "surveyed") if says(text, role)), "")
    # A prevalence can be weighted, or of the sample, and still be a prevalence.
    is_prevalence = role in ("other spread", "surveyed") and is_share(text) and not _is_spread(text)
    return "share" if is_prevalence else role


def is_share(text: str) -> bool:
    return says(text, "share") or (bool(words.per(text)) and not vocabulary.measure_of(text))


def _is_spread(text: str) -> bool:
    return says(text.lower().replace("weighted", ""), "other spread")


def state_of(column: Column) -> str:
    return next(filter(None, map(words.health_in, [*reversed(column.headings), *column.spanning])), "")
