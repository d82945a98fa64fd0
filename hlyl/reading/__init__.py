"""The one reader behind files, worksheet ranges and DataFrames.

`files` opens a path as grids of cells, `layout` finds the ages and what each column holds, `grouping`
cuts the rows into tables, and `reader` completes them.
"""
