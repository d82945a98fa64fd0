"""The third stage: where on a grid the ages, the figures and their headings are. It serves every list by age.

`outline` is the way in. It finds the `rows` of figures, or ages that run `across` the page, then the `headings` above
them, and then what kind each of the `columns` is. `keys` says which table each row belongs to.
"""
