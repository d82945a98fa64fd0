"""The one reader behind files, worksheet ranges and DataFrames. `reader` is the way in for life tables.

It has four stages. `grids` opens bytes as grids of cells, `cells` knows what one cell says, and `outlines` finds the
ages, rows and headings on a grid. `tables` then makes life tables of an outline, and `lists` makes other lists by age.
"""
