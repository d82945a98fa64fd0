"""The fourth stage: outlines to life tables. `sheets` is the way in, and takes each grid through four steps.

1. `sections` gives each column a role: as the analyst has `stated` it, else by its heading (`roles`), else by a title
   or its figures (`unheaded`). `side_by_side` names the tables that share their rows.
2. `splitting` shares the rows and columns out among the tables, by their labels.
3. `assembly` makes a `draft` of each table, with its rows in order of age (`ordering`).
4. `measures` holds the draft against the `evidence` of its figures. It tells `lookalikes` such as lx and Lx apart,
   keeps one column for each measure, and settles the `units`.

`joining` then puts together the measures that come on separate sheets or in separate files. Where there is no table,
`refusals` says why, and tries the options that it advises.
"""
