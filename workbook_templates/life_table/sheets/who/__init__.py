"""WHO's figures for the table: typed, pasted from WHO's portal, or stored in the workbook, in that order."""

from hlyl.who.release import Release
from workbook_templates.life_table.sheets.who import entry, places, portal, stored
from workbook_templates.life_table.sheets.who.choice import WhoFigures
from workbook_templates.machinery.page import Page
from workbook_templates.machinery.steps import working_sheet
from workbook_templates.pasted_table.build import Reading


def write(
    entry_page: Page, paste_page: Page, working: Page, release: Release, reading: Reading
) -> WhoFigures:
    steps = working_sheet(working, "Looking up WHO's figures", "Nothing here needs your attention.")

    kept = stored.Stored(working, release)
    population = places.Population(steps, reading, kept)
    typed = entry.Typed(entry_page, steps)
    files = portal.Files(paste_page, steps, population.m49)
    figures = WhoFigures(steps, reading, population, kept, files, typed)
    entry.outcome(entry_page, figures.problem, figures.caution, files.note)
    working.finish([f"A1:B{steps.row}"])
    return figures
