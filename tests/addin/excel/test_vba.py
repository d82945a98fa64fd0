"""Our VBA under pyOpenVBA's interpreter. Only the DLL is replaced: calls go on to xlwings' own server code."""

from pathlib import Path

import pytest
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method
from pyopenvba.interpreter._values import EMPTY, VBAArray, VBAErrorValue, error
from pytest import approx

from addin.excel import actions
from addin.excel.modules import standard_modules
from addin.installation import Installation
from tests import tables
from tests.workbooks import cached, named
from tests.xlwings_server import com_error
from udfs import FUNCTIONS

PYTHON = "C:\\Users\\Zoë & 李\\my env\\Scripts\\python.exe"
HARNESS = """
Public Server As Object
Public Function HlylServer() As Object
    Set HlylServer = Server
End Function
Public Sub Connect(given As Object)
    Set Server = given
End Sub
Public Sub Enter(address As String, values As Variant)
    Range(address).Value = values
End Sub
Public Sub Choose(address As String)
    Range(address).Select
End Sub
"""


def to_com(value):
    if isinstance(value, VBAArray):
        items, height = list(map(to_com, value.items)), value.bounds[0][1] - value.bounds[0][0] + 1
        return items if len(value.bounds) == 1 else [items[row::height] for row in range(height)]
    if isinstance(value, VBAErrorValue):
        return com_error(value.number)
    return None if value is EMPTY else value if isinstance(value, str | bool) else float(value)


def to_vba(value):
    if not isinstance(value, list):
        return value
    items = [EMPTY if cell is None else cell for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)


class Python(VBAObject):
    def __init__(self, server):
        self.server, self.last_call = server, None

    @method
    def CallUDF(self, module, name, arguments):
        if self.server is None:
            raise error(1000, "Python would not start")
        self.last_call = to_com(arguments)
        return to_vba(self.server.call(name, *self.last_call, module=module))

    @method
    def Module(self, name):
        assert name == actions.__name__
        return name

    @method
    def Tuple(self, item):
        return item

    @method
    def Call(self, module, function, item):
        return getattr(actions, function)(item)

    @method
    def Str(self, value):
        return value


class Button(VBAObject):
    vba_type_name = "IRibbonControl"

    @member
    def Tag(self):
        return "portable"


class Excel:
    def __init__(self, server):
        self.app, self.python = ExcelApplication(), Python(server)
        self.app.add_workbook()
        modules = standard_modules(Installation([PYTHON, "-I"], "1.0", "0.37.8")) | {"HlylPython": HARNESS}
        for name, source in modules.items():
            self.app.add_module(source, name=name)
        self.app.interpreter.run("Connect", [self.python])

    def enter(self, address, rows):
        self.app.interpreter.run("Enter", [address, to_vba(rows)])

    def value(self, expression):
        return self.app.evaluate(expression)

    def click(self, callback, selection="A1"):
        self.app.run("Choose", selection)
        self.app.dialogs.clear()
        self.app.interpreter.run(callback, [Button()])
        return " ".join(map(str, self.app.dialogs))


@pytest.fixture
def excel(xlwings_server):
    running = Excel(xlwings_server)
    running.enter("A1:J112", [tables.HEADER, *tables.rows()])
    return running


def test_a_wrapper_passes_ranges_and_omitted_arguments(excel):
    assert excel.value('HLYL(Range("A1:J112"), , , 2010, 2)') == approx(2 * tables.direct())
    assert excel.value('HLYL(SCALE_MORTALITY(Range("A1:J112")))') == approx(tables.direct())


def test_whole_columns_are_cut_to_the_rows_in_use(excel):
    assert excel.value('HLYL(Range("A:J"))') == approx(tables.direct())
    assert len(excel.python.last_call[0]) == 112


@pytest.mark.parametrize(
    ("call", "number"),
    [
        ('BX(Range("A1:J40"))', 2015),
        ('BX(Range("A1:J112,L1:L5"))', 2015),
        ('HLYL(Range("A1:J112"), , , , 100)', 2036),
        ('WHO_VALUE("Canada", "male", 1950, "LE", "paper2019")', 2042),
    ],
)
def test_wrappers_return_real_errors(excel, call, number):
    assert excel.value(f"CStr({call})") == f"Error {number}"


def test_every_wrapper_reaches_its_own_function(excel):
    for name, function in FUNCTIONS.items():
        excel.value(f"IsError({name}({', '.join(['1'] * len(function.arguments))}))")
        assert excel.python.last_call == [1] * len(function.arguments)
    assert excel.value("HlylLastFailure") == ""


def test_when_python_fails_help_gives_the_cause(excel):
    excel.python.server = None
    assert excel.value('CStr(BX(Range("A1:J112")))') == "Error 2029"
    assert "Python would not start" in excel.click("HlylOnHelp")


def test_the_interpreters_path_survives_spaces_and_accents(excel):
    assert excel.value("HlylCommand()").startswith(f'"{PYTHON}" -I -B -c "import xlwings;')
    assert excel.value("HlylLibraryFolders()(1)") == "C:\\Users\\Zoë & 李\\my env"


def test_extend_writes_beside_the_table(excel):
    assert excel.click("HlylOnExtend", "C7") == ""
    assert excel.value('Range("K1").CurrentArray.Address') == "$K$1:$N$112"
    assert excel.value('Range("K1").FormulaArray') == "=EXTEND_TABLE($A$1:$J$112)"


def test_extend_adds_headings_above_a_selection_with_none(excel):
    assert excel.click("HlylOnExtend", "A2:J112") == ""
    assert excel.value('Range("N1").Value') == "bx"


def test_extend_never_writes_over_a_filled_cell(excel):
    excel.enter("N50", [["mine"]])
    assert "K1:N112 is not empty" in excel.click("HlylOnExtend", "A1:J112")
    assert "too short" in excel.click("HlylOnExtend", "A1:J40")
    assert excel.value('Application.WorksheetFunction.CountA(Range("K1:N112"))') == 1


@pytest.mark.parametrize(
    ("saved", "plain"),
    [
        ("='C:\\Users\\O''Neil\\XLSTART\\HLYL.xlam'!BX(A1:J112)", "=BX(A1:J112)"),
        ("=HLYL.xlam!HLYL(hlyl.xlam!LIFE_TABLE('Life table'!B:C))", "=HLYL(LIFE_TABLE('Life table'!B:C))"),
        ("=_xludf.BX(A:J)", "=BX(A:J)"),
        ("=\"HLYL.xlam!\"&'C:\\MyHLYL.xlam'!BX(A1)", None),
    ],
)
def test_repair_takes_only_our_path_out_of_a_formula(excel, saved, plain):
    assert excel.app.run("HlylPlainFormula", saved) == (plain or saved)


def supply(monkeypatch, target, name, function):
    """Stand in for a member that the interpreter lacks."""
    monkeypatch.setitem(
        type(target)._vba_members, name.lower(), MemberSpec(name, "method", function, varargs=True)
    )


@pytest.mark.parametrize("has_formula2", [True, False])
def test_repair_changes_our_link_and_enters_our_formulas_again(excel, monkeypatch, has_formula2):
    def missing(_):
        raise error(438)

    # The interpreter's own Formula2 and SpecialCells would try to calculate the calls.
    with_formulas = excel.app.application.vba_get("Range", ["K1:P3"])
    supply(monkeypatch, with_formulas, "SpecialCells", lambda *_: with_formulas)
    members = type(with_formulas)._vba_members
    monkeypatch.setitem(
        members, "formula2", members["formula"] if has_formula2 else MemberSpec("", "property", missing)
    )
    links, changed = ["D:\\rates.xlsx", "C:\\Users\\other\\HLYL.xlam"], []
    supply(monkeypatch, excel.app.workbook, "LinkSources", lambda *_: VBAArray([(1, 2)], items=links))
    supply(monkeypatch, excel.app.workbook, "ChangeLink", lambda _, old, *__: changed.append(old))
    excel.enter("P1:P2", [["=_xludf.HLYL(A1:J112)"], ["=SUM(A1:A3)"]])
    excel.click("HlylOnExtend", "A1:J112")
    assert "Formulas entered again: 2." in excel.click("HlylOnRepair")
    assert excel.value('Range("P1").Formula') == "=HLYL(A1:J112)"
    assert changed == links[1:]


def test_new_opens_a_copy_of_a_fresh_template(excel, monkeypatch):
    opened = []
    supply(
        monkeypatch,
        excel.app.application.vba_get("Workbooks"),
        "Add",
        lambda _, path: opened.append(Path(path)),
    )
    assert excel.click("HlylOnNew") == ""
    assert named(cached(opened[0].read_bytes()), "result_status").startswith("To begin")


def test_the_wizard_gets_help_for_every_function_and_argument(excel, monkeypatch):
    described = {}

    def describe(_, macro, description, category, arguments):
        described[macro.partition("!")[2]] = [description, category, *arguments.items]

    parameters = ("Macro", "Description", "Category", "ArgumentDescriptions")
    options = MemberSpec("MacroOptions", "method", describe, parameters=parameters)
    monkeypatch.setitem(type(excel.app.application)._vba_members, "macrooptions", options)
    excel.app.run("HlylDescribeFunctions")
    assert described == {
        name: [f.help, "HLYL", *(a.help for a in f.arguments)] for name, f in FUNCTIONS.items()
    }
