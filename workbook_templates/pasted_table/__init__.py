"""The sheets that take a pasted life table, and complete it with formulas. `build.add_paste` adds them to a workbook.

Read them in the order in which a paste passes through them:

1. `paste_sheet` and `layout_sheet` are what the user sees: the paste, and the choices that say where its table is.
2. `reading/` writes the sheet Reading, which finds the table, its columns, its title and its years.
3. `building/` writes the sheet Building, which turns one year's rows into a life table by single ages.
4. `series` gives the main results of many years at once, laid out by `year_columns`.

`text` has the formulas that take pasted text apart, and `wording` those that put messages together.
"""
