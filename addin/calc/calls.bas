' Written by hlyl install, which replaces this module. Keep your own macros in another.
Option VBASupport 1
Option Explicit

' With VBA support Calc passes a range itself, so whole columns are cheap and error cells can be named.
Private Function HlylValue(Optional given)
    If IsMissing(given) Then
        HlylValue = ""
    ElseIf TypeName(given) = "Range" Then
        HlylValue = HlylCells(given)
    Else
        HlylValue = given
    End If
End Function

' Apart, because one dot after a variable makes Basic take it for an object in the whole function.
Private Function HlylCells(given)
    HlylCells = "#ERROR!"
    On Error Resume Next
    HlylCells = given.CellRange
End Function

Private Function HlylCall(functionName, arguments)
    Dim address, bridge, result, row, cells(), down As Long, across As Long
    ' Without this, a broken installation would open a dialog for every cell.
    On Error GoTo NoBridge
    address = CreateUnoService("com.sun.star.util.PathSubstitution").substituteVariables("$(user)/hlyl/bridge.py", True)
    bridge = CreateUnoService("com.sun.star.loader.Python").activate("hlyl.Bridge", "", address, Nothing)
    result = bridge.createInstanceWithContext(GetDefaultContext()).invoke(Array(functionName, arguments), Array(), Array())
    If Not IsArray(result) Then
        HlylCall = result
        Exit Function
    End If
    ReDim cells(UBound(result), UBound(result(0)))
    For down = 0 To UBound(result)
        row = result(down)
        For across = 0 To UBound(row)
            cells(down, across) = row(across)
        Next
    Next
    HlylCall = cells
    Exit Function
NoBridge:
    ' CVErr would arrive as an empty cell. Calc shows an array of three dimensions as #VALUE!.
    ReDim cells(0, 0, 0)
    HlylCall = cells
End Function
