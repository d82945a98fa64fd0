"""The tables of one file or range. A sheet or a block that holds none never costs another its table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from hlyl.advice import option
from hlyl.construction.abridged import checked_abridged, in_own_groups
from hlyl.construction.complete import complete
from hlyl.construction.raw import RawTable, ends_early
from hlyl.errors import InputError, NoData
from hlyl.labels import Label, plain
from hlyl.reading import downloads
from hlyl.reading.cells import titles, vocabulary
from hlyl.reading.cells.phrases import says
from hlyl.reading.found import Raw, Unusable
from hlyl.reading.grid import Grid, first_rows
from hlyl.reading.options import ReadOptions
from hlyl.reading.tables.evidence import FEWEST_AGES, is_enough
from hlyl.reading.tables.grouping import given_tables
from hlyl.reading.tables.joining import is_part, joined
from hlyl.reading.tables.refusals import MEANINGS, Doubt, listed, only_found
from hlyl.reading.tables.sections import Section, sections_of

# With more names than this, what tells the tables apart is not their sex.
_MOST_SEXES = 3
_SHORTEST_LIFE, _ROUNDING_OF_EX = 15, 0.25


@dataclass(frozen=True)
class _PassedOver:
    """A sheet or a block with no life table. `is_near` is true if an option would get one out of it."""

    where: str
    cause: str
    has_figures: bool = True
    is_near: bool = False


@dataclass(eq=False)
class _Sheet:
    grid: Grid
    options: ReadOptions
    tables: list[Raw] = field(default_factory=list)
    passed_over: list[_PassedOver] = field(default_factory=list)
    first_figures: int = 0
    _tried: dict[str, str] = field(default_factory=dict)

    def read(self, trust_names: bool = False) -> "_Sheet":
        whole = f"sheet {self.grid.sheet!r}"
        try:
            sections = sections_of(self.grid, self.options, trust_names)
        except InputError as error:
            self.passed_over = [_PassedOver(whole, str(error), has_figures=False)]
            return self
        self.first_figures = max(sections, key=lambda section: len(section.outline.rows)).row - 1
        self.tables = [self._advised(table) for table in given_tables(sections)]
        if any(isinstance(table, Unusable) or is_enough(table.columns) for table in self.tables):
            unread = [section for section in sections if not section.is_used]
            self.passed_over = [
                self._pass_over(section, f"the block at row {section.row}") for section in unread
            ]
            return self
        self.passed_over = [
            self._pass_over(max(sections, key=lambda section: len(section.outline.rows)), whole)
        ]
        # Deaths alone may yet be joined with another sheet's exposures, unless these stand beside them, unread.
        self.tables = [] if self.passed_over[0].is_near else self.tables
        return self

    def _pass_over(self, section: Section, where: str) -> _PassedOver:
        doubt = section.refusal()
        advice = doubt.advice(self.options, self.grid, self._outcome)
        return _PassedOver(where, " ".join([str(doubt), *advice]), is_near=bool(advice))

    def _advised(self, table: Raw) -> Raw:
        if not (isinstance(table, Unusable) and isinstance(table.error, Doubt)):
            return table
        advice = table.error.advice(self.options, self.grid, self._outcome)
        return replace(table, error=InputError(" ".join([str(table.error), *advice])))

    def _outcome(self, options: ReadOptions) -> str:
        """What these options get out of the sheet. Each set of them is tried once."""
        if repr(options) not in self._tried:
            try:
                tables: Iterable[Raw] = given_tables(sections_of(self.grid, options))
            except InputError:
                tables = ()
            self._tried[repr(options)] = next(filter(None, map(_credible_outcome, tables)), "")
        return self._tried[repr(options)]

    def way_on(self) -> str:
        """Its first rows as they were understood, and the options that state where a table is and what it holds."""
        if self.grid.download:
            return downloads.hint(self.grid) if self.tables else ""
        rows = first_rows(self.grid, self.first_figures - 1)
        names = ("range", *(("separator",) if self.grid.split_from_text else ()), "columns", "figures")
        return rows and f"{rows} What was misread can be stated with {listed(map(option, names))}."


def tables_in(grids: Iterable[Grid], options: ReadOptions) -> list[Raw]:
    """Raises InputError if there is no table, nor a part of one that another file could complete."""
    sheets = [_Sheet(grid, options).read() for grid in grids]
    if not any(_is_sound(table) for sheet in sheets for table in sheet.tables):
        # Names are weak evidence: a sheet called "deaths" beside a life table is not a second table.
        for sheet in sheets:
            if not sheet.tables and any(block.has_figures for block in sheet.passed_over):
                sheet.read(trust_names=True)
    _read_sex_letters(sheets)
    found = list(_named_by_sheet(sheets))
    parts = {table: None for table in found if isinstance(table, RawTable) and is_part(table)}
    found = [*(table for table in found if table not in parts), *joined(parts)]
    if any(map(_is_sound, found)):
        return _told_apart(list(_without_the_rest(found, sheets)))
    has_fault = any(isinstance(table, Unusable) for table in found)
    if not found or (not has_fault and any(block.is_near for sheet in sheets for block in sheet.passed_over)):
        raise _refusal(sheets)
    return _with_way_on(list(map(too_few_measures, found)), sheets)


def _with_way_on(found: list[Raw], sheets: Sequence[_Sheet]) -> list[Raw]:
    """Where a file gives no table at all, its first fault shows how it was read."""
    for number, table in enumerate(found):
        if isinstance(table, Unusable) and table.is_fault:
            sheet = next(sheet for sheet in sheets if sheet.grid.source == table.label.source)
            error = InputError(f"{table.error} {sheet.way_on()}".strip())
            return [*found[:number], replace(table, error=error), *found[number + 1 :]]
    return found


def _read_sex_letters(sheets: Sequence[_Sheet]) -> None:
    """A sheet called M is for men beside one called F, but for women beside one called H."""
    sexes = vocabulary.sexes_of(sheet.grid.sheet for sheet in sheets if sheet.tables)
    for sheet in sheets:
        name, sex = sheet.grid.sheet, sexes.get(sheet.grid.sheet)
        if (
            sex
            and sex != vocabulary.sex_named(name)
            and len({table.label.sex for table in sheet.tables}) == 1
        ):
            sheet.tables = [replace(table, label=_with_sex(table.label, sex, name)) for table in sheet.tables]


def _with_sex(label: Label, sex: str, letter: str) -> Label:
    is_letter = label.population == letter
    return replace(label, sex=sex, population="", unread_key="") if is_letter else replace(label, sex=sex)


def _named_by_sheet(sheets: Sequence[_Sheet]) -> Iterator[Raw]:
    """Where sheets have the same title, or are called "Urban" or the like, their names say whose tables they hold."""
    homes: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for sheet in sheets if len(sheets) > 1 else ():
        for label in [
            table.label for table in sheet.tables if isinstance(table, Unusable) or _is_sound(table)
        ]:
            homes[label.population, label.sex, label.year].add(sheet.grid.sheet)
    shared = {name for names in homes.values() if len(names) > 1 for name in names}
    for sheet in sheets:
        own = sheet.grid.sheet
        name = titles.name_of_sheet(own.strip()) if own in shared or says(own, "people") else ""
        for table in sheet.tables:
            is_new = (
                name
                and plain(name) not in plain(table.label.population)
                and not vocabulary.is_everybody(name)
            )
            yield replace(table, label=titles.named(table.label, table.label, name)) if is_new else table


def too_few_measures(table: Raw) -> Raw:
    """The table, or the reason why it is none."""
    if isinstance(table, Unusable) or is_enough(table.columns):
        return table
    return Unusable(table.label, InputError(_what_it_lacks(table)), table)


def _what_it_lacks(table: RawTable) -> str:
    causes = [only_found(table.columns)]
    if table.columns.keys() & {"deaths", "exposure"}:
        causes.append("If they are in two files, give both.")
    causes += [line for line in table.account if ": set aside" in line][:5]
    return " ".join(causes)


def _is_sound(table: Raw) -> bool:
    return isinstance(table, RawTable) and is_enough(table.columns) and len(table.ages) >= FEWEST_AGES


def _credible_outcome(table: Raw) -> str:
    """Advice must not lead to a wrong number, so its table is held to more than one that is merely read."""
    if not (isinstance(table, RawTable) and _is_sound(table)):
        return ""
    try:
        years = (
            in_own_groups(checked_abridged(table)).ex[0]
            if ends_early(table)
            else complete(table).ex[table.first_age]
        )
    except InputError:
        return ""
    printed = table.columns.get("ex", [years])[0]
    is_credible = table.first_age + years > _SHORTEST_LIFE and years < _longest_left(table.first_age)
    if not is_credible or abs(printed - years) > _ROUNDING_OF_EX:
        return ""
    whose = f" for {table.label}" if table.label != Label(table.label.source) else ""
    return f"Life expectancy at {table.first_age or 'birth'} is then {years:.1f}{whose}."


def _longest_left(age: int) -> float:
    """More years than any population has had left at this age."""
    return 90 - 0.95 * age


def _refusal(sheets: Sequence[_Sheet]) -> InputError:
    """The cause on the sheet that comes nearest to holding a table."""
    blocks = [(block, sheet) for sheet in sheets for block in sheet.passed_over]
    if not blocks:
        return InputError("The file is empty.")
    nearest, sheet = max(
        blocks, key=lambda pair: (pair[0].is_near, pair[0].has_figures, len(pair[1].grid.rows))
    )
    lead = (
        f"None of its {len(sheets)} sheets holds a life table. On {nearest.where}: "
        if len(sheets) > 1
        else ""
    )
    return InputError(f"{lead}{nearest.cause} {sheet.way_on()}".strip())


def _without_the_rest(found: Sequence[Raw], sheets: Sequence[_Sheet]) -> Iterator[Raw]:
    """Beside a life table, summaries and lists of other things are passed over, and its account says so."""
    given = [table for table in found if isinstance(table, RawTable)]
    sound = {table: None for table in given if _is_sound(table)}
    labels = {table.label for table in sound}
    kinds = {(table.label.source, frozenset(table.columns)) for table in sound}
    layouts = {(table.label.source, table.account) for table in sound}
    others = [table for table in given if table not in sound]
    # A sex or an area that lacks a column, or is cut short, is reported where its fellows have a table.
    unmatched = [t for t in others if t.columns and t.label not in labels and len(t.ages) >= FEWEST_AGES]
    lacking = {
        table
        for table in unmatched
        if any(source == table.label.source and table.columns.keys() < measures for source, measures in kinds)
    }
    rest = {t: None for t in others if t not in lacking and (t.label.source, t.account) not in layouts}
    notes, account = _lines_on(rest, [s for s in sheets if not s.tables or any(map(_is_sound, s.tables))])
    for table in found:
        if isinstance(table, Unusable):
            yield table
        elif table in lacking:
            yield Unusable(table.label, NoData(_what_it_lacks(table)))
        elif table not in rest:
            yield (
                replace(table, notes=(*table.notes, *notes), account=(*table.account, *account))
                if account
                else table
            )


def _lines_on(rest: Iterable[RawTable], sheets: Sequence[_Sheet]) -> tuple[list[str], list[str]]:
    """The notes, and the lines for the account, on what was passed over."""
    blocks = [block for sheet in sheets for block in sheet.passed_over]
    near = [block.where for block in blocks if block.is_near]
    account = [f"Passed over: {block.where}. {block.cause}" for block in blocks if block.has_figures]
    if measures := [MEANINGS[measure] for table in rest for measure in table.columns]:
        account.append(f"Passed over: other figures that make no life table ({listed(measures)}).")
    return [f"Not read, though it could hold a life table: {listed(near)}."] if near else [], account


def _told_apart(found: list[Raw]) -> list[Raw]:
    """Mark the tables of no stated sex or year that the file tells from others, so that no option relabels them."""
    sexes: dict[tuple[str, str], set[str]] = defaultdict(set)
    for table in found:
        sexes[table.label.population, table.label.year].add(table.label.sex)
    keys = {table.label.unread_key for table in found if not table.label.sex}
    may_be_sexes = len(keys) > 1 and (len(keys) <= _MOST_SEXES or any("sex " in key for key in keys))

    has_years = any(table.label.year for table in found if _is_sound(table))

    def marked(label: Label) -> Label:
        label = replace(label, is_undated_among_dated=has_years and not label.year)
        if label.sex:
            return label
        others = tuple(sorted(sexes[label.population, label.year] - {""}))
        return replace(label, not_sexes=others, unread_key=label.unread_key if may_be_sexes else "")

    return [t if t.label.sex and t.label.year else replace(t, label=marked(t.label)) for t in found]
