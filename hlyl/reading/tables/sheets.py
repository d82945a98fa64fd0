"""The tables of one file or range. A sheet or a block that holds none never costs another its table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from hlyl.advice import option
from hlyl.construction.raw import RawTable
from hlyl.errors import InputError, NoData
from hlyl.labels import Label, plain
from hlyl.reading import downloads
from hlyl.reading.cells import titles, vocabulary
from hlyl.reading.cells.phrases import says
from hlyl.reading.found import Raw, Unusable
from hlyl.reading.grid import Grid, first_rows
from hlyl.reading.options import ReadOptions
from hlyl.reading.tables.evidence import FEWEST_AGES, is_enough, is_life_table
from hlyl.reading.tables.joining import is_part, joined, too_few_measures, what_it_lacks
from hlyl.reading.tables.messages import MEANINGS, Ambiguity, listed
from hlyl.reading.tables.refusals import Adviser, refusal_of
from hlyl.reading.tables.sections import Section, sections_of
from hlyl.reading.tables.splitting import raw_tables

# With more names than this, what tells the tables apart is not their sex.
_MOST_SEXES = 3


class _PassedOver(NamedTuple):
    """A sheet or a block with no life table. `has_remedy` is true if an option would get one out of it."""

    where: str
    cause: str
    has_figures: bool = True
    has_remedy: bool = False


class _Sheet:
    def __init__(self, grid: Grid, options: ReadOptions) -> None:
        self.grid, self.options, self.adviser = grid, options, Adviser(grid, options)
        self.tables: list[Raw] = []
        self.passed_over: list[_PassedOver] = []
        self.header_row = 0
        self.read(trust_names=False)

    def read(self, trust_names: bool) -> None:
        whole = f"sheet {self.grid.sheet!r}"
        try:
            sections = sections_of(self.grid, self.options, trust_names)
        except InputError as error:
            self.passed_over = [_PassedOver(whole, str(error), has_figures=False)]
            return
        longest = max(sections, key=lambda section: len(section.outline.rows))
        self.header_row = longest.row - 2
        self.tables = list(map(self._advised, raw_tables(sections)))
        if any(isinstance(table, Unusable) or is_enough(table.columns) for table in self.tables):
            unused = [section for section in sections if not section.is_used]
            self.passed_over = [self._pass_over(block, f"the block at row {block.row}") for block in unused]
            return
        self.passed_over = [self._pass_over(longest, whole)]
        # Deaths alone may yet be joined with another sheet's exposures, unless these stand beside them, unread.
        if self.passed_over[0].has_remedy:
            self.tables = []

    def _pass_over(self, section: Section, where: str) -> _PassedOver:
        refusal = refusal_of(section)
        advice = self.adviser.advice(refusal)
        return _PassedOver(where, " ".join([str(refusal), *advice]), has_remedy=bool(advice))

    def _advised(self, table: Raw) -> Raw:
        if isinstance(table, Unusable) and isinstance(table.error, Ambiguity):
            return table.followed_by(*self.adviser.advice(table.error))
        return table

    def how_it_was_read(self) -> str:
        """Its first rows as they were understood, and the options that state where a table is and what it holds."""
        if self.grid.download:
            return downloads.hint(self.grid) if self.tables else ""
        rows = first_rows(self.grid, self.header_row)
        names = ("range", *(("separator",) if self.grid.split_from_text else ()), "columns", "figures")
        return rows and f"{rows} What was misread can be stated with {listed(map(option, names))}."


def tables_in(grids: Iterable[Grid], options: ReadOptions) -> list[Raw]:
    """Raises InputError if there is no table, nor a part of one that another file could complete."""
    sheets = [_Sheet(grid, options) for grid in grids]
    if not any(is_life_table(table) for sheet in sheets for table in sheet.tables):
        # Names are weak evidence: a sheet called "deaths" beside a life table is not a second table.
        for sheet in sheets:
            if not sheet.tables and any(block.has_figures for block in sheet.passed_over):
                sheet.read(trust_names=True)
    _read_sex_letters(sheets)
    found = list(_named_by_sheet(sheets))
    parts = {table: None for table in found if isinstance(table, RawTable) and is_part(table)}
    found = [*(table for table in found if table not in parts), *joined(parts)]
    if any(map(is_life_table, found)):
        return _guarded(_life_tables_only(found, sheets))
    has_fault = any(isinstance(table, Unusable) for table in found)
    has_remedy = any(block.has_remedy for sheet in sheets for block in sheet.passed_over)
    if not found or (has_remedy and not has_fault):
        raise _refusal(sheets)
    return _with_first_rows(list(map(too_few_measures, found)), sheets)


def _with_first_rows(found: list[Raw], sheets: Sequence[_Sheet]) -> list[Raw]:
    """Where a file gives no table at all, its first fault shows how it was read."""
    for number, table in enumerate(found):
        if isinstance(table, Unusable) and table.is_fault:
            sheet = next(sheet for sheet in sheets if sheet.grid.source == table.label.source)
            found[number] = table.followed_by(sheet.how_it_was_read())
            break
    return found


def _read_sex_letters(sheets: Sequence[_Sheet]) -> None:
    """A sheet called M is for men beside one called F, but for women beside one called H."""
    sexes = vocabulary.sexes_of(sheet.grid.sheet for sheet in sheets if sheet.tables)
    for sheet in sheets:
        name, sex = sheet.grid.sheet, sexes.get(sheet.grid.sheet)
        has_one_sex = len({table.label.sex for table in sheet.tables}) == 1
        if sex and sex != vocabulary.sex_named(name) and has_one_sex:
            sheet.tables = [replace(table, label=_with_sex(table.label, sex, name)) for table in sheet.tables]


def _with_sex(label: Label, sex: str, letter: str) -> Label:
    is_letter = label.population == letter
    return replace(label, sex=sex, population="", unread_key="") if is_letter else replace(label, sex=sex)


def _named_by_sheet(sheets: Sequence[_Sheet]) -> Iterator[Raw]:
    """Where sheets have the same title, or are called "Urban" or the like, their names give the population."""
    sheets_of: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for sheet in sheets:
        for table in sheet.tables:
            if isinstance(table, Unusable) or is_life_table(table):
                sheets_of[table.label.population, table.label.sex, table.label.year].add(sheet.grid.sheet)
    alike = {name for names in sheets_of.values() if len(names) > 1 for name in names}
    for sheet in sheets:
        own = sheet.grid.sheet
        name = titles.name_of_sheet(own.strip()) if own in alike or says(own, "people") else ""
        for table in sheet.tables:
            if not name or plain(name) in plain(table.label.population) or vocabulary.is_everybody(name):
                yield table
            else:
                yield replace(table, label=titles.named(table.label, table.label, name))


def _refusal(sheets: Sequence[_Sheet]) -> InputError:
    """The cause on the sheet that comes nearest to holding a table."""
    blocks = [(block, sheet) for sheet in sheets for block in sheet.passed_over]
    if not blocks:
        return InputError("The file is empty.")
    nearest, sheet = max(blocks, key=lambda x: (x[0].has_remedy, x[0].has_figures, len(x[1].grid.rows)))
    cause = f"{nearest.cause} {sheet.how_it_was_read()}".strip()
    if len(sheets) > 1:
        return InputError(f"None of its {len(sheets)} sheets holds a life table. On {nearest.where}: {cause}")
    return InputError(cause)


def _life_tables_only(found: Sequence[Raw], sheets: Sequence[_Sheet]) -> list[Raw]:
    """Beside a life table, summaries and lists of other things are passed over, and its account says so."""
    sound = [table for table in found if isinstance(table, RawTable) and is_life_table(table)]
    labels = {table.label for table in sound}
    kinds = {(table.label.source, frozenset(table.columns)) for table in sound}
    layouts = {(table.label.source, table.account) for table in sound}

    def lacks_a_column(table: RawTable) -> bool:
        has_fewer = any(source == table.label.source and table.columns.keys() < own for source, own in kinds)
        has_figures = bool(table.columns) and len(table.ages) >= FEWEST_AGES
        return has_fewer and has_figures and table.label not in labels

    # A sex or an area that lacks a column, or is cut short, is reported where the others have a table.
    kept: list[Raw] = []
    rest: list[RawTable] = []
    for table in found:
        if isinstance(table, Unusable):
            kept.append(table)
        elif lacks_a_column(table):
            kept.append(Unusable(table.label, NoData(what_it_lacks(table))))
        elif (table.label.source, table.account) in layouts:
            kept.append(table)
        else:
            rest.append(table)
    notes, account = _lines_on(rest, [s for s in sheets if not s.tables or any(map(is_life_table, s.tables))])
    return [
        replace(t, notes=(*t.notes, *notes), account=(*t.account, *account))
        if account and isinstance(t, RawTable)
        else t
        for t in kept
    ]


def _lines_on(rest: Iterable[RawTable], sheets: Sequence[_Sheet]) -> tuple[list[str], list[str]]:
    """The notes, and the lines for the account, on what was passed over."""
    blocks = [block for sheet in sheets for block in sheet.passed_over]
    unread = [block.where for block in blocks if block.has_remedy]
    account = [f"Passed over: {block.where}. {block.cause}" for block in blocks if block.has_figures]
    if measures := [MEANINGS[measure] for table in rest for measure in table.columns]:
        account.append(f"Passed over: other figures that make no life table ({listed(measures)}).")
    return [f"Not read, though it could hold a life table: {listed(unread)}."] if unread else [], account


def _guarded(found: list[Raw]) -> list[Raw]:
    """Mark the tables of no stated sex or year that the file tells from others, so that no option relabels them."""
    sexes: dict[tuple[str, str], set[str]] = defaultdict(set)
    for table in found:
        sexes[table.label.population, table.label.year].add(table.label.sex)
    keys = {table.label.unread_key for table in found if not table.label.sex}
    may_be_sexes = len(keys) > 1 and (len(keys) <= _MOST_SEXES or any("sex " in key for key in keys))
    has_years = any(table.label.year and is_life_table(table) for table in found)

    def guarded(label: Label) -> Label:
        if has_years and not label.year:
            label = replace(label, is_undated_among_dated=True)
        if not label.sex and (others := sexes[label.population, label.year] - {""}):
            label = replace(label, not_sexes=tuple(sorted(others)))
        if not label.sex and label.unread_key and not may_be_sexes:
            label = replace(label, unread_key="")
        return label

    return [t if (label := guarded(t.label)) is t.label else replace(t, label=label) for t in found]
