"""Works out the values of HLYL's own formulas, so that a saved workbook shows numbers before any recalculation.

It knows only the functions that the sheets use. Where Excel and LibreOffice differ it follows Excel, so that the
tests, which compare every cell with LibreOffice, notice a formula that depends on the difference.

It is simpler than a spreadsheet in two ways. An array has no shape, so a row cannot be combined with a column.
No text is taken for a date or a sum of money.

`references` takes the references out of a formula, `formula_tree` parses the rest, and `translation` turns that into
a function. `workbook` calls it for each cell. A spreadsheet function receives values or an `Area`, and raises
`FormulaError` for a spreadsheet error.
"""
