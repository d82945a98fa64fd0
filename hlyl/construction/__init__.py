"""From the columns that a source gives to a complete, checked life table."""
