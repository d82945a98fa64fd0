Option Explicit

Private WithEvents ExcelEvents As Application

Private Sub Workbook_Open()
    Set ExcelEvents = Application
    Describe
End Sub

Private Sub ExcelEvents_WorkbookActivate(ByVal Wb As Workbook)
    Describe
End Sub

' Excel takes the function wizard's help only while a workbook is open, so this is tried until it works.
Private Sub Describe()
    On Error GoTo NotYet
    HlylDescribeFunctions
    Set ExcelEvents = Nothing
NotYet:
    ThisWorkbook.Saved = True
End Sub
