"""Lists by age that are no life table: prevalence, exposures, expectancies, deaths by cause and grouped deaths.

Each is read in three steps, as its `request` asks.

1. `finding` finds the file's `blocks` of rows and says what kind each column is. This is done once a file.
2. `choosing` keeps the rows of one area, sex and year.
3. `age_list` puts those rows in order and reads their columns. A module for each kind of list says what these mean.
"""
