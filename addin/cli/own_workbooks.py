"""`hlyl fill` on workbooks that HLYL made. A life table workbook is carried into a new one, with all its inputs."""

import zipfile
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from addin.cli.messages import Faults, printable, warn, with_progress
from addin.cli.options import Source
from hlyl.errors import HlylError, InputError
from hlyl.labels import Label
from hlyl.reading import limits
from hlyl.reading.options import ReadOptions
from hlyl.saving import check_free, save
from workbook_templates.life_table.content import Changes

_LIFE_TABLE_NAMES = ("input_paste", "input_year", "result_hlyl")
_SHOWN = ("result_title", "result_status")
_TABLE_ONLY = (
    "Only the life table is read from {}, and not its scenario or other inputs. To carry those, give the workbook as "
    "an .xlsx file, with no other kind of file and no option that picks out or describes its tables."
)
_OTHER_KIND = (
    "{} is not the life table workbook, which is the only kind that can be carried. To renew it, make a blank one "
    "with hlyl template --kind, and copy the pasted data and the yellow cells into that."
)


def can_be_carried(source: Source, is_folder: bool) -> bool:
    """An option on how to read a file asks for a table in it. So does --year with a folder: one for each year."""
    asks_for_tables = source.options != ReadOptions() or source.population or (is_folder and source.years)
    return not asks_for_tables and all(map(_is_life_table_workbook, source.inputs))


def carry_all(source: Source, changes: Changes, output: Path, is_folder: bool, force: bool) -> None:
    selection, faults = source.selection(), Faults()
    if selection.years[1:] or (source.inputs[1:] and not is_folder):
        raise InputError("There are several workbooks to write. Give a folder after -o.")
    changes = replace(changes, year="".join(selection.years), sex=selection.sex)
    targets = {output / f"{path.stem}.xlsx" if is_folder else output: path for path in source.inputs}
    if len(targets) < len(source.inputs):
        raise InputError("Two of the workbooks have the same name. Write them to different folders.")
    for target, path in targets.items():
        if target.exists() and target.samefile(path):
            raise InputError(
                f"Give the new workbook another name than {path}, so that nothing in that is lost."
            )
        check_free(target, force)
    for target, path in with_progress(targets.items(), "workbooks"):
        try:
            _carry(path, changes, target, force)
        except HlylError as error:
            faults.report(error)
    faults.finish()


def _carry(path: Path, changes: Changes, target: Path, force: bool) -> None:
    # These take long to import, and most commands do not need them.
    from workbook_templates.life_table.carrying.carry import carry, cells_of
    from workbook_templates.life_table.carrying.saved import Saved
    from workbook_templates.machinery.packaging import to_bytes

    carried = carry(Saved.read(path), changes)
    save(target, to_bytes(carried.book), force)
    for shown in cells_of(carried.book, *_SHOWN):
        print(printable(str(shown)))
    for remark in carried.remarks:
        warn(f"{path.name}: {remark}")
    warn(f"Wrote {target}, with the paste and the inputs of {path}")


def warn_of_inputs_left(paths: Sequence[Path], labels: Iterable[Label]) -> None:
    """For HLYL's workbooks that are read as life tables: those among `paths`, or in a folder or an archive."""
    others = [path for path in paths if not _is_life_table_workbook(path) and _is_made_by_hlyl(path)]
    pasted = (label.source.removesuffix("[Paste]") for label in labels if label.source.endswith("[Paste]"))
    for name in dict.fromkeys([*(str(path) for path in paths if _is_life_table_workbook(path)), *pasted]):
        warn(_TABLE_ONLY.format(name))
    for path in others:
        warn(_OTHER_KIND.format(path))


def _is_life_table_workbook(path: Path) -> bool:
    index = _part(path, "xl/workbook.xml")
    return all(f'name="{name}"'.encode() in index for name in _LIFE_TABLE_NAMES)


def _is_made_by_hlyl(path: Path) -> bool:
    return b"hlyl_format_version" in _part(path, "docProps/custom.xml")


def _part(path: Path, name: str) -> bytes:
    """Empty for a file that is no workbook. The reader of tables then says what is wrong with it."""
    try:
        if not path.is_file():
            return b""
        with zipfile.ZipFile(path) as archive, archive.open(name) as part:
            return part.read(limits.MB)
    except (OSError, KeyError, RuntimeError, EOFError, zipfile.BadZipFile, zlib.error):
        return b""
