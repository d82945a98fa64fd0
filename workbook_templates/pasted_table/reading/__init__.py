"""The sheet Reading, from left to right.

`choices` reads what the user has typed. `top_rows` finds where the figures begin, and `headings` and `sexes` what
each column holds. `layout` lets the choices overrule those. `title` and `years` say which tables the paste holds,
and `earlier_paste` looks for rows that are left from another.
"""
