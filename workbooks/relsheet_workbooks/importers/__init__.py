"""Users' files as the cells of an argument: CSV, a sheet of a workbook, and Open-PSA."""
