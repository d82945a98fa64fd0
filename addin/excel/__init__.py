"""The add-in for Excel on Windows: an .xlam built from the installed xlwings."""
