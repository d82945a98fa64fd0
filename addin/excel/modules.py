"""The add-in's VBA: the modules in vba/, and those generated from the catalogue."""

from pathlib import Path, PureWindowsPath

from addin.basic_text import literal
from addin.installation import Installation
from udfs import FUNCTIONS
from udfs.catalogue import CATEGORY, Function
from udfs.functions.extended import HEADINGS

FILE_NAME = "HLYL.xlam"
VBA = Path(__file__).with_name("vba")
_SERVE = "import xlwings; xlwings.serve('$(CLSID)')"
_PRIVATE = "Option Explicit\nOption Private Module\n"


def standard_modules(installation: Installation) -> dict[str, str]:
    return {
        **{path.stem: path.read_text(encoding="ascii") for path in sorted(VBA.glob("*.bas"))},
        "HlylFunctions": "\n".join(["Option Explicit\n", *map(_wrapper, FUNCTIONS.values())]),
        "HlylWizard": _wizard(),
        "HlylSettings": _settings(installation),
    }


def library_folders(python: str) -> list[str]:
    """xlwings' DLL lies beside python.exe, or one folder up in a virtual environment."""
    return [str(folder) for folder in list(PureWindowsPath(python).parents)[:2]]


def _wrapper(function: Function) -> str:
    declared = ", ".join(
        f"{'Optional ' if a.optional else ''}{a.name} As Variant" for a in function.arguments
    )
    values = ", ".join(f"HlylValue({argument.name})" for argument in function.arguments)
    return (
        f"Public Function {function.name}({declared}) As Variant\n"
        f'    {function.name} = HlylCall("{function.name}", Array({values}))\n'
        "End Function\n"
    )


def _wizard() -> str:
    lines = [_PRIVATE, "Public Sub HlylDescribeFunctions()", "    Dim help() As String"]
    for function in FUNCTIONS.values():
        lines.append(f"    ReDim help(1 To {len(function.arguments)})")
        lines += [f"    help({i}) = {literal(a.help)}" for i, a in enumerate(function.arguments, start=1)]
        lines.append(
            f'    Application.MacroOptions Macro:="\'" & ThisWorkbook.Name & "\'!{function.name}", '
            f'Description:={literal(function.help)}, Category:="{CATEGORY}", ArgumentDescriptions:=help'
        )
    return "\n".join([*lines, "End Sub\n"])


def _settings(installation: Installation) -> str:
    python, *flags = installation.command
    # No shell is involved, so nothing in the path is interpreted.
    command = f'"{python}" {" ".join(flags)} -B -c "{_SERVE}"'
    help_text = (
        f"HLYL {installation.hlyl}: healthy life years lost from a life table.\n\n"
        "Try =HLYL(A1:J112) or =BX(A1:J112) on an HMD table. If a function gives an error, =TABLE_CHECK(A1:J112) "
        f"says why. Insert Function (fx) explains every argument, under the category {CATEGORY}.\n\n"
        f"{', '.join(FUNCTIONS)}\n\nIf nothing works, run: hlyl doctor"
    )
    settings = {
        "HlylCommand": literal(command),
        "HlylLibraryFolders": f"Array({', '.join(map(literal, library_folders(python)))})",
        "HlylFunctionNames": f"Array({', '.join(map(literal, FUNCTIONS))})",
        "HlylHeadings": f"Array({', '.join(map(literal, HEADINGS.values()))})",
        "HlylHelpText": literal(help_text),
    }
    functions = (
        f"Public Function {name}() As Variant\n    {name} = {value}\nEnd Function\n"
        for name, value in settings.items()
    )
    return "\n".join(
        [_PRIVATE, f"Public Const HLYL_FILE_NAME As String = {literal(FILE_NAME)}\n", *functions]
    )
