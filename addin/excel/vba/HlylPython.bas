' Starts Python through xlwings' DLL. The interpreter is fixed when the add-in is built: no workbook,
' sheet or file is asked for a setting, and no folder is added to Python's path.
Option Explicit
Option Private Module

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr

Private libraryIsLoaded As Boolean

Public Function HlylServer() As Object
    Dim server As Variant
    LoadXlwingsLibrary
    If XLPyDLLActivateAuto(server, HlylCommand(), 1) <> 0 Then Err.Raise 1000, "HLYL", CStr(server)
    Set HlylServer = server
End Function

Private Sub LoadXlwingsLibrary()
    Dim folder As Variant, fileName As String, fullName As String
    If libraryIsLoaded Then Exit Sub
    #If Win64 Then
        fileName = "xlwings64-" & XLWINGS_VERSION & ".dll"
    #Else
        fileName = "xlwings32-" & XLWINGS_VERSION & ".dll"
    #End If
    ' By its full name, so that a file of that name beside a workbook is never loaded.
    For Each folder In HlylLibraryFolders()
        fullName = folder & "\" & fileName
        libraryIsLoaded = LoadLibraryW(StrPtr(fullName)) <> 0
        If libraryIsLoaded Then Exit Sub
    Next
    Err.Raise 1001, "HLYL", fileName & " could not be loaded."
End Sub
