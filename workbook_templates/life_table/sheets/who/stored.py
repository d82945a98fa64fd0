"""The WHO release that is stored in the workbook, with one row for each country and year."""

from hlyl.labels import SEXES
from hlyl.places.lookup import places
from hlyl.who.release import CREDIT, Key, Release
from workbook_templates.machinery import styles
from workbook_templates.machinery.page import FIRST_ROW, HEADER_ROW, Page, shifted

INDICATORS = {"le": "LE", "hale": "HALE", "le60": "LE at 60", "hale60": "HALE at 60"}
CONFLICT = "conflict"
_COUNTRY = "AD"


class Stored:
    """`years` and `figures` are ranges. `blocks` gives each place's first and last position in them."""

    def __init__(self, page: Page, release: Release) -> None:
        cells = [(sex, indicator) for sex in SEXES for indicator in INDICATORS]
        year, first, final = (shifted(_COUNTRY, step) for step in (1, 2, 1 + len(cells)))
        credit = f"{release.title}. Source: {CREDIT}. {release.conflict_report()}"
        page.put(f"{_COUNTRY}{HEADER_ROW - 2}", credit)
        page.put(f"{_COUNTRY}{HEADER_ROW - 1}", "The figures stored in this workbook", styles.HEADLINE)
        headings = ["Country or region", "Year", *(f"{INDICATORS[name]}, {sex}" for sex, name in cells)]
        page.header(f"{_COUNTRY}{HEADER_ROW}", headings, left=1)

        known = release.figures | dict.fromkeys(release.conflicts, CONFLICT)  # type: ignore[operator]
        years: dict[str, set[int]] = {}
        for key in known:
            years.setdefault(key.place, set()).add(key.year)
        rows: list[list[object]] = []
        self.release, self.blocks = release, {}
        for place in (place for place in places() if place.code in years):
            self.blocks[place.code] = len(rows) + 1, len(rows) + len(years[place.code])
            rows += [
                [place.name, number, *(known.get(Key(place.code, sex, number, name)) for sex, name in cells)]
                for number in sorted(years[place.code])
            ]
        looks = [styles.TEXT, styles.NUMBER, *[styles.NUMBER.showing("0.00")] * len(cells)]
        page.rows(f"{_COUNTRY}{FIRST_ROW}", rows, looks)
        page.widths({_COUNTRY: 46, year: 6, f"{first}:{final}": 8.5})
        last = FIRST_ROW + max(len(rows), 2) - 1
        self.years = f"${year}${FIRST_ROW}:${year}${last}"
        self.figures = f"${first}${FIRST_ROW}:${final}${last}"
