"""A file of any kind that we read, as the cells of one argument."""

from pathlib import Path

from relsheet.formulas.spec import Argument
from relsheet.text import Text
from relsheet_workbooks.importers.csv_files import FileCells, Prepare, account, read_csv_cells


def read_data(name: str, argument: Argument, prepare: Prepare | None = None) -> FileCells:
    """`file.csv`, `file.csv#header`, `file.csv#2`, `book.xlsx#Sheet` or `model.xml`."""
    part = None
    if "#" in name and not Path(name).exists():
        name, _, part = name.rpartition("#")
    path = Path(name).expanduser()
    if path.suffix.lower() == ".xml":
        from relsheet_workbooks.importers.open_psa import read_open_psa

        grid = read_open_psa(path)
        argument.read(grid)
        read = Text(
            "{name}: {file} (Open-PSA, a fault tree). Gates and basic events: {count:,}.",
            name=argument.name,
            file=str(path),
            count=len(grid.rows) - 1,
        )
        return FileCells(grid, read)
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        from relsheet_workbooks.xlsx.reading.sheets import read_sheet

        grid = read_sheet(path, part)
        layout = Text("a sheet of {file}", file=str(path))
        rows = argument.read(prepare(grid) if prepare else grid)
        return FileCells(grid, account(argument, grid, rows, layout, []))
    return read_csv_cells(path, argument, part, prepare)
