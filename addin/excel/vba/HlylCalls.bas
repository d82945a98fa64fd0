' Cells to Python and back. xlwings returns an error as text; here it becomes the real one.
Option Explicit
Option Private Module

Private Const WHOLE_COLUMN_ROWS As Long = 10000

Public HlylLastFailure As String

' A whole column is cut to the rows in use.
Public Function HlylUsedPart(ByVal area As Range) As Range
    Dim used As Range, height As Long
    Set HlylUsedPart = area
    If area.Rows.Count <= WHOLE_COLUMN_ROWS Then Exit Function
    Set used = area.Worksheet.UsedRange
    height = used.Row + used.Rows.Count - area.Row
    If height < 1 Then height = 1
    If height < area.Rows.Count Then Set HlylUsedPart = area.Resize(height)
End Function

Public Function HlylValue(Optional given As Variant) As Variant
    If IsMissing(given) Then
        HlylValue = Empty
    ElseIf Not IsObject(given) Then
        HlylValue = given
    ElseIf given.Areas.Count > 1 Then
        HlylValue = CVErr(xlErrValue)
    Else
        HlylValue = HlylUsedPart(given).Value
    End If
End Function

Public Function HlylCall(ByVal functionName As String, ByVal arguments As Variant) As Variant
    Dim result As Variant
    On Error GoTo NoPython
    ' Given the calling workbook, xlwings would look in it for code to run.
    result = HlylServer().CallUDF("udfs", functionName, arguments)
    HlylCall = result
    If VarType(result) <> vbString Then Exit Function
    Select Case result
        Case "#VALUE!": HlylCall = CVErr(xlErrValue)
        Case "#NUM!": HlylCall = CVErr(xlErrNum)
        Case "#N/A": HlylCall = CVErr(xlErrNA)
    End Select
    Exit Function
NoPython:
    HlylLastFailure = Err.Description
    HlylCall = CVErr(xlErrName)
End Function
