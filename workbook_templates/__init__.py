"""The workbook builders: a module a sheet, and the blank templates that they build."""
