"""The sheet Building, from left to right. `complete` runs these steps, which follow `hlyl.construction`.

`copied_rows` fetches one table's rows, `ages` and `rows` read them as numbers, and `faults` checks them. `schedule`
turns them into probabilities of dying. `single_ages` makes the life table, with the tail of `old_ages` and the curve
of `expansion`, and `plausibility` judges it.
"""
