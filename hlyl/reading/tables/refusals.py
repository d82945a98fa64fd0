"""Why columns give no life table, and which options would. An option is advised only after it has been tried."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, permutations

import numpy as np

from hlyl.advice import caller, option
from hlyl.arrays import ratio
from hlyl.construction.abridged import checked_abridged, in_own_groups
from hlyl.construction.complete import completed
from hlyl.construction.raw import RawTable, ends_early
from hlyl.errors import InputError
from hlyl.labels import Label
from hlyl.reading.cells import vocabulary
from hlyl.reading.found import Raw
from hlyl.reading.grid import Grid
from hlyl.reading.options import ReadOptions
from hlyl.reading.outlines.references import reference_to
from hlyl.reading.tables.evidence import is_life_table, is_too_large, rises_like_mortality
from hlyl.reading.tables.messages import MEANINGS, Ambiguity, Remedy, listed, only_found, per, sentence
from hlyl.reading.tables.roles import Role
from hlyl.reading.tables.sections import Section, sections_of
from hlyl.reading.tables.splitting import raw_tables
from hlyl.reading.tables.unheaded import Sample
from hlyl.reading.tables.units import likely_units

_MOST_ADVISED, _MOST_TRIED = 2, 6
_MOST_PAIRED, _MOST_SUMMED = 8, 40
_SHORTEST_LIFE, _ROUNDING_OF_EX = 15, 0.25


def refusal_of(section: Section) -> Ambiguity:
    name, values = section.outline.name, section.value_columns
    texts = dict.fromkeys(text for _, text in section.tables if text and not vocabulary.why_aside(text))
    measures = [*(role.measure for role in section.roles), *map(vocabulary.measure_of, texts)]
    if found := [measure for measure in measures if measure in MEANINGS]:
        causes = [only_found(found)]
    elif values and all(role.has_sex_or_year for role in values):
        causes = ["No heading or title says what the figures are."]
    else:
        causes = ["No column of qx, mx, lx, dx or deaths was recognised."]

    if unknown := [repr(text) for text in texts if not vocabulary.measure_of(text)]:
        rows = f"the rows for {listed(unknown)}"
        remedies = [
            Remedy(f"{rows} hold {MEANINGS[m]}", f"label them '{m}'", figures=m) for m in ("qx", "mx", "lx")
        ]
    else:
        unknown = [name(role.column) for role in section.roles if role.is_unknown]
        # Counts of deaths climb with age much as rates do, so where two columns make rates, neither is offered as one.
        remedies = list(_as_counts(section.roles, section.sample)) or list(_as_one_measure(section))
    if unknown:
        causes.append(f"Not understood: {listed(unknown)}.")
    aside = [role for role in section.roles if not role.basis and not role.is_unknown]
    causes += [sentence(f"{name(role.column)} was set aside, because {role.aside}") for role in aside[:3]]
    return Ambiguity(" ".join(causes), remedies)


def _as_counts(roles: Sequence[Role], sample: Sample) -> Iterator[Remedy]:
    """Each pair of columns whose ratio is a human death rate."""
    if sample.outline.is_wide:
        return
    possible = [role for role in roles if role.is_unknown or role.measure in ("deaths", "exposure")]
    counts = {role: sample.values(role) for role in possible[:_MOST_PAIRED] if sample.fits("deaths", role)}
    for deaths, people in permutations(counts, 2):
        rates = ratio(counts[deaths], counts[people])
        if (
            deaths.measure != "exposure"
            and people.measure != "deaths"
            and not rises_like_mortality(counts[people], sample.ages)
            and rises_like_mortality(rates, sample.ages)
            and not is_too_large("mx", rates, sample.ages)
        ):
            names = [sample.outline.name(role.column) for role in (deaths, people)]
            yield Remedy(
                f"{names[0]} holds the deaths and {names[1]} their population",
                "head them 'deaths' and 'population'",
                {"deaths": deaths.column.index, "exposure": people.column.index},
            )


def _as_one_measure(section: Section) -> Iterator[Remedy]:
    """For each of qx, mx and lx, the unused column that is most like it."""
    sample, values = section.sample, section.value_columns
    # A printed life expectancy is named too, so that it goes on checking the table.
    checks = {role.measure: role.column.index for role in section.roles if role.measure == "ex"}
    for measure in ("qx", "mx", "lx"):
        fitting = [role for role in section.roles if not role.basis and sample.fits(measure, role)]
        totals = _sum_of_the_others(fitting, sample)
        for role in totals or sorted(fitting, key=lambda role: not role.is_unknown)[:1]:
            units = [1.0] if measure == "lx" else likely_units(measure, sample.values(role), sample.ages)
            if not units:
                continue
            unit, words = units[0], f" {per(units[0])}" if units[0] > 1 else ""
            is_matrix = role in values and (role.has_sex_or_year or len(values) == len(fitting) > 2)
            if section.outline.is_wide or (is_matrix and not totals):
                condition = f"the figures are {MEANINGS[measure]}{words}"
                yield Remedy(
                    condition, f"put the title '{measure}{words}' above them", figures=measure, unit=unit
                )
            else:
                condition = f"{section.outline.name(role.column)} holds {MEANINGS[measure]}{words}"
                yield Remedy(
                    condition,
                    f"head it '{measure}{words}'",
                    {measure: role.column.index, **checks},
                    unit=unit,
                )


def _sum_of_the_others(roles: Sequence[Role], sample: Sample) -> list[Role]:
    """Beside the rates of its causes, only that of all causes is a population's mortality."""
    totals = {role: float(np.nansum(sample.values(role))) for role in roles[:_MOST_SUMMED]}
    whole = sum(totals.values())
    return [role for role, own in totals.items() if len(totals) > 2 and abs(2 * own / whole - 1) < 0.002]


@dataclass(eq=False)
class Adviser:
    """Reads a grid again with each remedy. Many of its tables may share one, so each outcome is remembered."""

    grid: Grid
    options: ReadOptions
    _outcomes: dict[str, str] = field(default_factory=dict)

    def advice(self, ambiguity: Ambiguity) -> list[str]:
        """A sentence for each of the first remedies that give a credible life table."""
        sentences = map(self._tried, ambiguity.remedies[:_MOST_TRIED])
        return list(islice(filter(None, sentences), _MOST_ADVISED))

    def _tried(self, remedy: Remedy) -> str:
        unit = f"/{remedy.unit:.0f}" if remedy.unit > 1 else ""
        if remedy.columns:
            keys = {role: column for role, column in self.options.columns.items() if role not in MEANINGS}
            named = {measure: reference_to(index, self.grid) for measure, index in remedy.columns.items()}
            named[next(iter(named))] += unit
            options, advised = replace(self.options, columns=keys | named), option("columns", keys | named)
        else:
            figures = remedy.figures + unit
            options, advised = replace(self.options, figures=figures), option("figures", figures)
        if advised not in self._outcomes:
            self._outcomes[advised] = _outcome(self.grid, options)
        if not self._outcomes[advised]:
            return ""
        if caller() == "worksheet":
            return f"If {remedy.condition}, {remedy.heading}."
        # Other functions take files and DataFrames too, but not these arguments.
        where = " to read_table, read_tables or from_frame" if caller() == "python" else ""
        return f"If {remedy.condition}, give {advised}{where}. {self._outcomes[advised]}"


def _outcome(grid: Grid, options: ReadOptions) -> str:
    """A sentence on the first credible life table that these options give; "" if there is none."""
    try:
        sections = sections_of(grid, options)
    except InputError:
        return ""
    return next(filter(None, map(_credible_outcome, raw_tables(sections))), "")


def _credible_outcome(table: Raw) -> str:
    """Advice must not lead to a wrong number, so its table is held to more than one that is merely read."""
    if not (isinstance(table, RawTable) and is_life_table(table)):
        return ""
    try:
        years = (
            in_own_groups(checked_abridged(table)).ex[0]
            if ends_early(table)
            else completed(table).ex[table.first_age]
        )
    except InputError:
        return ""
    printed = table.columns.get("ex", [years])[0]
    is_credible = table.first_age + years > _SHORTEST_LIFE and years < _longest_left(table.first_age)
    if not is_credible or abs(printed - years) > _ROUNDING_OF_EX:
        return ""
    for_label = f" for {table.label}" if table.label != Label(table.label.source) else ""
    return f"Life expectancy at {table.first_age or 'birth'} is then {years:.1f}{for_label}."


def _longest_left(age: int) -> float:
    """More years than any population has had left at this age."""
    return 90 - 0.95 * age
