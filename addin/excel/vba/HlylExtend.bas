' Writes the four columns beside a table, and never over a filled cell.
Option Explicit
Option Private Module

' Returns "" when it is done, or else what the user should know.
Public Function HlylExtendTable(ByVal table As Range) As String
    Dim verdict As Variant, result As Variant, target As Range, above As Range, width As Long
    If table.Rows.Count = 1 And table.Columns.Count = 1 Then Set table = table.CurrentRegion
    verdict = HlylCall("TABLE_CHECK", Array(HlylValue(table)))
    If IsError(verdict) Then Err.Raise 1002, "HLYL", HlylLastFailure
    If Left(verdict, 3) <> "OK:" Then
        HlylExtendTable = "The selection is not a life table. " & verdict
        Exit Function
    End If
    Set table = HlylUsedPart(table)
    result = HlylCall("EXTEND_TABLE", Array(HlylValue(table)))
    width = UBound(result, 2) - LBound(result, 2) + 1
    Set target = table.Offset(0, table.Columns.Count).Resize(table.Rows.Count, width)
    If Not IsFree(target) Then
        HlylExtendTable = "Nothing was written, because " & target.Address(False, False) & " is not empty."
        Exit Function
    End If
    target.FormulaArray = "=EXTEND_TABLE(" & table.Address & ")"

    ' Where the selection has a header row, the function itself fills in the headings.
    If VarType(result(LBound(result, 1), LBound(result, 2))) = vbString Then Exit Function
    HlylExtendTable = "There is no room for headings. The columns are: " & Join(HlylHeadings(), ", ") & "."
    If target.Row = 1 Then Exit Function
    Set above = target.Offset(-1, 0).Resize(1, UBound(HlylHeadings()) + 1)
    If Not IsFree(above) Then Exit Function
    above.Value = HlylHeadings()
    HlylExtendTable = ""
End Function

Private Function IsFree(ByVal area As Range) As Boolean
    IsFree = Application.WorksheetFunction.CountA(area) = 0
End Function
