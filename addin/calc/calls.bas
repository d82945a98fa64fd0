' Written by hlyl install, which replaces this module. Keep your own macros in another.
Option VBASupport 1
Option Explicit

Private Const HLYL_START_MILLISECONDS = 20000

Global HlylBridge As Object
Global HlylFailedAt As Double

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

' The bridge is a process of its own, because a Python loaded into Calc crashes it when another Python is
' first on the PATH. It ends when this connection does.
Private Sub HlylConnect()
    Dim script As String, pipe As String, resolver, started As Double
    ' A broken installation must not make every cell wait.
    If (Now() - HlylFailedAt) * 86400 < 60 Then Exit Sub
    script = CreateUnoService("com.sun.star.util.PathSubstitution").substituteVariables("$(user)/hlyl/bridge.py", True)
    If Not (FileExists(script) And FileExists(HlylPython())) Then Exit Sub
    started = GetSystemTicks()
    pipe = "hlyl" & Format(started, "0") & "x" & Int(Rnd() * 1000000000)
    Shell """" & HlylPython() & """", 0, """" & ConvertFromURL(script) & """ " & pipe, False
    resolver = CreateUnoService("com.sun.star.bridge.UnoUrlResolver")
    ' Wait would let Calc go on calculating in the middle of this call.
    On Error Resume Next
    Do While HlylBridge Is Nothing And Abs(GetSystemTicks() - started) < HLYL_START_MILLISECONDS
        Set HlylBridge = resolver.resolve("uno:pipe,name=" & pipe & ";urp;hlyl")
    Loop
    If HlylBridge Is Nothing Then HlylFailedAt = Now()
End Sub

' Empty if the bridge does not answer.
Private Function HlylAsk(functionName, arguments)
    On Error GoTo NoBridge
    If HlylBridge Is Nothing Then HlylConnect
    HlylAsk = HlylBridge.invoke(Array(functionName, arguments), Array(), Array())
    Exit Function
NoBridge:
    ' A call that fails still assigns a value.
    HlylAsk = Empty
    Set HlylBridge = Nothing
End Function

Private Function HlylCall(functionName, arguments)
    Dim result, row, cells(), down As Long, across As Long
    result = HlylAsk(functionName, arguments)
    ' The second try is with a new bridge, if the first had died.
    If IsEmpty(result) Then result = HlylAsk(functionName, arguments)
    If IsEmpty(result) Then
        ' CVErr would arrive as an empty cell. Calc shows an array of three dimensions as #VALUE!.
        ReDim cells(0, 0, 0)
    ElseIf IsArray(result) Then
        ReDim cells(UBound(result), UBound(result(0)))
        For down = 0 To UBound(result)
            row = result(down)
            For across = 0 To UBound(row)
                cells(down, across) = row(across)
            Next
        Next
    Else
        HlylCall = result
        Exit Function
    End If
    HlylCall = cells
End Function
