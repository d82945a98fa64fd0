"""The working sheet of one of the two populations: its name, its results, and the columns that the gaps need."""

from functools import partial

from hlyl.comparison.arriaga import ROUNDING_YEARS
from hlyl.labels import SEXES
from hlyl.lost_years import direct, noise
from hlyl.lost_years.calibration import FIRST_HEALTH_YEAR, NO_HEALTH_DATA
from hlyl.lost_years.direct import OLDER_AGE
from hlyl.lost_years.extended import SMOOTHING_AGES
from hlyl.lost_years.methods import ABOVE_LIFE_EXPECTANCY
from hlyl.table import AGES, OPEN_AGE
from workbook_templates.calibration import coefficients
from workbook_templates.calibration.prevalence import FOUR_DECIMALS, Sums
from workbook_templates.compare.health_input import SurveyCells
from workbook_templates.machinery.audit.identities import check_identities
from workbook_templates.machinery.audit.sheet import Audit
from workbook_templates.machinery.blocks import Block, Column
from workbook_templates.machinery.book import Book
from workbook_templates.machinery.formulas import first_of, joined, or_else, unless_empty, when, worded
from workbook_templates.machinery.page import CLOSED_ROWS, FIRST_ROW, Page, quoted
from workbook_templates.machinery.steps import working_sheet
from workbook_templates.pasted_table.build import Reading
from workbook_templates.pasted_table.text import NO_YEAR, middle_year

REACH = SMOOTHING_AGES // 2
_PEOPLE = {"female": "women", "male": "men", "both": "both sexes"}


def input_name(letter: str, what: str) -> str:
    return f"input_{letter.lower()}_{what}"


class Population:
    """The attributes are references or working columns, and are "" until the paste has been read."""

    def __init__(
        self,
        book: Book,
        letter: str,
        reading: Reading,
        calibration: Page,
        survey: SurveyCells,
        audit: Audit,
    ) -> None:
        self.letter, self.reading, self.ready = letter, reading, reading.ready
        page = Page(book, f"Figures {letter}")
        self._steps = working_sheet(page, f"The figures of {letter}", "It works out what the gaps need.")
        self._block = Block(page, "D", "For each person born")
        self.age = self._block.constants("Age", AGES.tolist(), 6)
        self._name()
        self._survival()
        self._bx()
        self._health(calibration, survey)
        self._status(check_identities(audit, reading.table, f"The table in Paste {letter}"))
        page.finish([f"A1:B{self._steps.row}"])

    def _add(self, label: str, formula: str) -> str:
        return self._steps.add(label, when(self.ready, formula))

    def _column(self, heading: str, formula: str, shown: str = "0.0000") -> Column:
        return self._block.add(heading, when(self.ready, formula), shown)

    def _given(self, name: str) -> str:
        return self.reading.table.beside(name, FIRST_ROW)

    def _name(self) -> None:
        reading, picked = self.reading, f"LOWER(TRIM({input_name(self.letter, 'sex')}))"
        is_known = f"OR({','.join(f'{picked}={quoted(sex)}' for sex in SEXES)})"
        self.sex = self._add("Sex in use", when(is_known, picked, reading.sex))
        self._doubt_on_sex = self._add(
            "Warning on the sex",
            first_of(
                (
                    f'AND({picked}<>"",NOT({is_known}))',
                    '"The sex must be female, male or both, so it was not used."',
                ),
                (
                    f'AND({reading.sex}<>"",{self.sex}<>{reading.sex})',
                    f'"The paste\'s title says "&{reading.sex}&", but the sex picked is "&{self.sex}&"."',
                ),
            ),
        )
        parts = (
            unless_empty(reading.population, f'", "&{reading.population}'),
            first_of(*((f'{self.sex}="{sex}"', f'", {people}"') for sex, people in _PEOPLE.items())),
            when(
                f'{reading.year}="{NO_YEAR}"',
                '""',
                f"""{when(reading.cohort, '", born "', '", "')}&{reading.year}""",
            ),
        )
        typed = f"TRIM({input_name(self.letter, 'name')})"
        described = self._add("What the paste says of it", f"MID({'&'.join(parts)},3,200)")
        self.name = self._steps.add("Name", when(f'{typed}=""', described, typed))
        self.legend = self._steps.add(
            "Name with its letter", f'"{self.letter}"&' + unless_empty(self.name, f'": "&{self.name}')
        )

    def _survival(self) -> None:
        table = self.reading.table
        self.alive = self._column("Alive", f"{self._given('lx')}/{table.at('lx', 0)}")
        self.lived = lived = self._column(
            "Years lived at this age", f"{self._given('Lx')}/{table.at('lx', 0)}"
        )
        self.to_live = self._column(
            "Life expectancy",
            when(f"{self.alive}>0", f"SUM({lived}:{lived.at(-1)})/{self.alive}", "0"),
            "0.00",
        )
        printed, summed = table.at("ex", 0), self.to_live.at(0)
        self.e0 = self._add(
            "Life expectancy at birth, as printed if that differs by rounding",
            when(f"ABS({printed}-{summed})<={ROUNDING_YEARS}", printed, summed),
        )
        self.e60 = self._add(f"Life expectancy at {OLDER_AGE}", table.at("ex", OLDER_AGE))

    def _bx(self) -> None:
        self._block = block = self._block.following("The direct estimate", CLOSED_ROWS)
        qx = self._column("qx", self._given("qx"), "0.00000")
        self.weighted = self._column("(age + ax) times qx", f"({self.age}+{self._given('ax')})*{qx}")
        self.cumulative = self._column("Cumulative mortality", f"SUM({qx.at(0)}:{qx})")
        self.bx = bx = self._column(
            "bx", when(f"{self.cumulative}>0", f"{self.weighted}/{self.cumulative}", "0"), "0.00"
        )
        self.smoothed = smoothed = _part(block, f"Mean of {SMOOTHING_AGES} ages", REACH, OPEN_AGE - 1 - REACH)
        smoothed.fill(when(self.ready, f"AVERAGE({bx}:{bx.moved(2 * REACH)})"), "0.00")
        falls = _part(block, "qx falls after this age", noise.FALL_FROM, noise.FALL_TO)
        now, later = (qx.moved(noise.FALL_FROM + ahead) for ahead in (0, noise.FALL_AGES))
        falls.fill(when(self.ready, f"N({now}>{noise.LARGEST_FALL}*{later})"))

        highest = self._add("Highest mean of bx", f"MAX({smoothed.whole})")
        age = self._add("Its age", f"MATCH({highest},{smoothed.whole},0)+{REACH - 1}")
        self.direct = self._add("Years lost, direct", when(f"{highest}<={self.e0}", highest))
        place = first_of(
            (f'{self.direct}=""', quoted(ABOVE_LIFE_EXPECTANCY.format(method="direct"))),
            (f"{age}={OPEN_AGE - 1 - REACH}", quoted(direct.AT_EDGE)),
            (f"{age}<{OLDER_AGE}", worded(direct.TOO_YOUNG, age=age)),
        )
        peak = f"MAX({bx.whole})"
        irregular = first_of(
            (
                f"{peak}-{highest}>{noise.LARGEST_SPIKE:g}",
                worded(noise.SPIKE, age=f"(MATCH({peak},{bx.whole},0)-1)"),
            ),
            (
                f"SUM({falls.whole})>0",
                worded(noise.FALL, age=f"(MATCH(1,{falls.whole},0)+{noise.FALL_FROM - 1})"),
            ),
            (f"{highest}>{noise.HIGHEST_DIRECT:g}", quoted(noise.TOO_HIGH)),
        )
        self._doubts_on_bx = (
            self._add("Warning on that age", place),
            self._add("Warning on irregular bx", irregular),
        )

    def _calibrate(self) -> str:
        """Returns the years lost at 60."""
        female = self._add("Share of females", coefficients.female_share(self.sex))
        terms = {"constant": "1", "female": female, "e0": self.e0, "e60": self.e60, "direct": self.direct}
        add = partial(self._steps.add, style=FOUR_DECIMALS)
        self.calibrated = add("Calibrated years lost at birth", or_else(coefficients.at_birth(terms)))
        is_early = or_else(f"{middle_year(self.reading.year)}<{FIRST_HEALTH_YEAR}", "FALSE")
        unsupported = when(f"AND(ISNUMBER({self.calibrated}),{is_early})", quoted(NO_HEALTH_DATA))
        self._doubts_on_calibrated = (
            self._steps.add("Warning on calibrated", coefficients.warning(self.calibrated, terms)),
            self._steps.add("Warning on its year", unsupported),
        )
        return add("Calibrated years lost at 60", or_else(coefficients.at_60(terms)))

    def _health(self, calibration: Page, survey: SurveyCells) -> None:
        at_60 = self._calibrate()
        sums = Sums(
            self._steps,
            "The curve",
            self.ready,
            self.lived.whole,
            self.alive.at(0),
            self.alive.at(OLDER_AGE),
            calibration,
        )
        young, old = sums.levels("The curve", self.calibrated, at_60)
        has_curve = self._steps.add("The curve lies within 0 and 1", sums.is_possible(young, old))
        self._block = self._block.following("Modelled")
        curve = self._block.add(
            "Modelled share in ill health", when(f"ISNUMBER({young})", sums.share(young, old)), "0.0000"
        )
        self.has_health = self._steps.add(
            "The share in ill health is known",
            f"""AND({self.ready},{when(survey.given, f'{survey.problem}=""', has_curve)})""",
        )
        ill = when(survey.given, survey.at(self.letter, self.age), str(curve))
        self._block.section("In use")
        self.well = self._block.add("Share in good health", when(self.has_health, f"1-{ill}"), "0.0000")
        self.healthy = self._steps.add(
            "Healthy life expectancy by Sullivan's method",
            when(self.has_health, f"SUMPRODUCT({self.lived.whole},{self.well.whole})"),
        )

    def _status(self, does_not_add_up: str) -> None:
        doubts = self._add(
            "All warnings",
            joined(does_not_add_up, self._doubt_on_sex, *self._doubts_on_bx, *self._doubts_on_calibrated),
        )
        read = self._steps.add("Status of the paste", self.reading.status)
        self.status = self._steps.add(
            "Status",
            when(f'{doubts}=""', read, f'"Check"&MID({read},FIND(":",{read}),LEN({read}))&" "&{doubts}'),
        )


def _part(block: Block, heading: str, first_age: int, last_age: int) -> Column:
    """A column that only some ages have. Its formula is written for the first of them."""
    column = block.column(heading)
    return Column(column.page, column.letter, block.rows[first_age : last_age + 1])
