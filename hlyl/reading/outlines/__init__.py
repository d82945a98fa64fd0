"""The third stage: where on a grid the ages, the figures and their headings are. It serves every list by age.

`search` is the way in. It finds the `rows` of figures, or ages that run `across` the page, then the `headings` above
them, and then what kind each of the `columns` is. That makes an `outline`, whose `keys` say which table each row
belongs to. `references` finds the column that an option names.
"""
