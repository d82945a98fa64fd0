"""How `Anchor` finds each table's known years lost, and the life table that they belong to.

The figures are the user's (`from_user`) or WHO's (`from_who`). Either way, their life table is one of the `candidates`.
"""
