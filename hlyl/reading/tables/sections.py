"""Give every column of an outline its role: a key, a measure of a life table, or set aside for a reason."""

from dataclasses import dataclass, replace
from functools import cached_property

from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading import downloads
from hlyl.reading.cells import titles, vocabulary
from hlyl.reading.cells.numbers import parse_column
from hlyl.reading.grid import Grid, as_text, column_letter, filled
from hlyl.reading.options import ReadOptions, split_unit
from hlyl.reading.outlines.columns import Column, is_key_like
from hlyl.reading.outlines.outline import Outline
from hlyl.reading.outlines.search import outline_without_ages, outlines, outlines_by
from hlyl.reading.tables import unheaded
from hlyl.reading.tables.evidence import is_enough
from hlyl.reading.tables.roles import (
    NOT_NAMED,
    NOT_UNDERSTOOD,
    SELECT,
    Role,
    indicators_of,
    roles_by_heading,
    value_columns,
)
from hlyl.reading.tables.side_by_side import with_names
from hlyl.reading.tables.stated import as_stated, index_of, with_named_rows
from hlyl.reading.tables.unheaded import Sample

_MOST_AGES = 131
# Mortality at age 0 is always more than this many times that at age 1.
_INFANT_EXCESS = 2.5
_COUNTS = frozenset({"deaths", "exposure"})


@dataclass(frozen=True, eq=False)
class Section:
    """An outline that holds life table figures. `tables` has its rows by label and by what the indicators say."""

    outline: Outline
    roles: list[Role]
    indicators: list[Column]
    tables: dict[tuple[Label, str], list[int]]
    titles: list[str]

    @property
    def is_used(self) -> bool:
        return any(role.basis for role in self.roles)

    @cached_property
    def is_select(self) -> bool:
        return any(role.aside == SELECT for role in self.roles)

    @property
    def row(self) -> int:
        """Where its figures begin."""
        return self.outline.row_number(0, self.outline.age)

    @cached_property
    def sample(self) -> Sample:
        return Sample.of(self.outline, list(self.tables.values()))

    @property
    def value_columns(self) -> list[Role]:
        return value_columns(self.roles, self.outline.age.index)


def sections_of(grid: Grid, options: ReadOptions, trust_names: bool = False) -> list[Section]:
    """With `trust_names`, words in the name of the sheet or the file may say what the figures are."""
    grid, known = downloads.for_life_tables(grid, options)
    options = replace(options, columns={**known, **options.columns})
    runs, columns = with_named_rows(_outlines(grid, options), options.columns)
    options = replace(options, columns=columns)
    found: list[Section] = []
    for outline in as_stated(runs, options.columns) if options.columns else runs:
        # A later block is under the first one's titles too, but its own are nearer.
        above = [*(found[0].titles if found else ()), *outline.titles]
        found.append(_section(outline, options, above, trust_names))
    return found


def _outlines(grid: Grid, options: ReadOptions) -> list[Outline]:
    if grid.fault:
        raise InputError(grid.fault)
    age = index_of(options.columns["age"], grid) if "age" in options.columns else None
    runs = outlines(grid, unpivot=True) if age is None else outlines_by(grid, age)
    if found := [outline for outline in runs if outline.columns]:
        return found
    if age is not None:
        raise InputError(
            f"Column {column_letter(age)} holds no ages with figures beside them. If the ages run across the page, "
            "name only the measures."
        )
    outline = outline_without_ages(grid)
    if not outline or len(outline.rows) > _MOST_AGES or indicators_of(outline.columns):
        raise InputError("No life table was found: there is no column of ages with figures beside it.")
    _check_first_cell(outline)
    return [outline]


def _check_first_cell(outline: Outline) -> None:
    """In a bare list, a spoilt or missing first number would pass for a heading, and move every age by a year."""
    first = outline.rows[0]
    if first > 1 and len(outline.columns) == 1 and not filled(outline.grid.rows[first - 1]):
        start, following = parse_column(outline.columns[0].cells[:2])[0]
        if outline.columns[0].headings and 0 < start < min(_INFANT_EXCESS * following, 0.5):
            raise InputError(f"Row {first} (age 0): the figure is missing. The one below it is no infant's.")
    above = filled(outline.grid.rows[first - 1]) if first else []
    text = as_text(above[0]) if len(above) == len(outline.columns) == 1 else ""
    if text and not vocabulary.is_known(text) and outline.label == titles.label_of(outline.grid, []):
        raise InputError(f"Row {first}: {text!r} is neither a number nor a known heading, such as qx.")


def _section(outline: Outline, options: ReadOptions, above: list[str], trust_names: bool) -> Section:
    roles = roles_by_heading(outline.figures)
    is_headed = any(role.measure for role in roles) and not options.names_measures
    indicators = [] if is_headed else indicators_of(outline.columns)
    section = Section(outline, roles, indicators, outline.tables(indicators), above)
    if options.names_measures:
        return replace(section, roles=[_as_named(role, options) for role in roles])
    section = replace(section, roles=_without_false_counts(section))
    found = _with_figures(section, options.figures) if options.figures else _inferred(section, trust_names)
    by_column = {role.column: role for role in (*section.roles, *found)}
    return replace(section, roles=with_names(list(map(_explained, by_column.values())), outline))


def _without_false_counts(section: Section) -> list[Role]:
    """Fractions that climb like mortality are no deaths, though their heading has that word among others."""
    roles = section.roles
    deaths = [role for role in roles if role.measure == "deaths"]
    if not deaths or is_enough([role.measure for role in roles]):
        return roles
    fits = section.sample.fits
    if not any(fits("qx", role) and not fits("deaths", role) for role in deaths):
        return roles
    return [role.set_aside(NOT_UNDERSTOOD) if role in deaths else role for role in roles]


def _explained(role: Role) -> Role:
    if role.is_unknown and not role.has_sex_or_year and is_key_like(role.column.cells):
        return role.set_aside("it does not change with age")
    return role


def _as_named(role: Role, options: ReadOptions) -> Role:
    if not (measure := role.column.role):
        return role.set_aside(NOT_NAMED)
    unit = split_unit(options.columns[measure])[1]
    if not unit and options.figures and split_unit(options.figures)[0] == measure:
        unit = split_unit(options.figures)[1]
    return replace(role, measure=measure, basis="option", per=unit)


def _with_figures(section: Section, figures: str) -> list[Role]:
    """The columns that the analyst's word for the figures applies to."""
    measure, unit = split_unit(figures)
    named = [role for role in section.roles if role.measure]
    same = [role for role in named if role.measure == measure]
    if not same and len({role.measure for role in named}) == 1 and is_enough([named[0].measure]):
        same = named
    taken = same or ([] if is_enough([role.measure for role in named]) else section.value_columns)
    is_in_rows = any(vocabulary.measure_of(text) == measure for _, text in section.tables)
    return [
        replace(role, measure=measure, basis="rows" if is_in_rows else "option", per=unit) for role in taken
    ]


def _inferred(section: Section, trust_names: bool) -> list[Role]:
    """Roles for the columns whose headings name no measure, where the others give no life table."""
    named = {role.measure for role in section.roles} - {""}
    if named & {"qx", "mx", "px", "lx"} or is_enough(named - {"dx"}):
        return []
    values, sample = section.value_columns, section.sample
    if section.indicators:
        return [replace(role, basis="rows") for role in values]
    if named:
        return unheaded.by_identities(section.roles, sample)
    grid = section.outline.grid
    names = [
        measure
        for name in (grid.sheet, grid.stem)
        for measure in (vocabulary.measures_in(name) if trust_names else [vocabulary.measure_by_symbol(name)])
    ]
    announced = [*titles.measures_in_titles(section.titles), *filter(None, names)]
    if _COUNTS.issubset(announced) and not any(role.has_sex_or_year for role in values):
        # "Deaths and population" does not say which column is which.
        announced = [measure for measure in announced if measure not in _COUNTS]
    positional = unheaded.by_position(section.roles, sample)
    return (
        (positional if len(positional) > 1 else [])
        or unheaded.by_identities(section.roles, sample)
        or unheaded.as_announced(values, announced, "title", sample)
        or positional
        or unheaded.by_certain_death(values, sample)
    )
