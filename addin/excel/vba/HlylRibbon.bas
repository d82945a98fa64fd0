' The buttons of the HLYL tab.
Option Explicit

Public Sub HlylOnNew(control As IRibbonControl)
    Dim server As Object, path As String, failed As Long
    On Error GoTo Trouble
    Set server = HlylServer()
    path = server.Str(server.Call(server.Module("addin.excel.actions"), "write_template", server.Tuple(control.Tag)))
    ' Entering the calls again binds them to this add-in.
    If control.Tag = "portable" Then Workbooks.Add path Else HlylRepairWorkbook Workbooks.Add(path), failed
    Exit Sub
Trouble:
    Complain Err.Description
End Sub

Public Sub HlylOnExtend(control As IRibbonControl)
    Dim message As String
    On Error GoTo Trouble
    message = "Select a life table, or one cell in it."
    If TypeName(Selection) = "Range" Then message = HlylExtendTable(Selection)
    If message <> "" Then MsgBox message, vbInformation, "HLYL"
    Exit Sub
Trouble:
    Complain Err.Description
End Sub

Public Sub HlylOnRepair(control As IRibbonControl)
    Dim message As String, failed As Long
    On Error GoTo Trouble
    If ActiveWorkbook Is Nothing Then
        message = "Open a workbook first, and click Enable Editing if Excel asks."
    Else
        message = "Formulas entered again: " & HlylRepairWorkbook(ActiveWorkbook, failed) & "."
    End If
    If failed > 0 Then message = message & " " & failed & " could not be changed. Is a sheet protected?"
    MsgBox message, vbInformation, "HLYL"
    Exit Sub
Trouble:
    Complain Err.Description
End Sub

Public Sub HlylOnHelp(control As IRibbonControl)
    Dim message As String
    message = HlylHelpText()
    If HlylLastFailure <> "" Then message = "Python last failed with: " & Right(HlylLastFailure, 200) & vbLf & message
    MsgBox message, vbInformation, "HLYL"
End Sub

Private Sub Complain(ByVal cause As String)
    MsgBox Right(cause, 800) & vbLf & "If this goes on, run: hlyl doctor", vbExclamation, "HLYL"
End Sub
