<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="hlylTab" label="HLYL">
        <group id="hlylWorkbooks" label="Workbooks">
          <button id="hlylNew" tag="addin" label="New workbook" size="large" imageMso="FileNew"
                  onAction="HlylRibbon.HlylOnNew" supertip="A blank workbook that uses the add-in's functions."/>
          <button id="hlylPortable" tag="portable" label="New portable workbook" size="large" imageMso="FileSendAsAttachment"
                  onAction="HlylRibbon.HlylOnNew" supertip="A blank workbook that you can send to people without the add-in."/>
        </group>
        <group id="hlylFormulas" label="Formulas">
          <button id="hlylExtend" label="Extend table" size="large" imageMso="TableColumnsInsertRight"
                  onAction="HlylRibbon.HlylOnExtend" supertip="Writes the four columns beside the selected life table."/>
          <button id="hlylRepair" label="Repair" size="large" imageMso="Refresh"
                  onAction="HlylRibbon.HlylOnRepair" supertip="Mends HLYL formulas in a workbook from another computer."/>
        </group>
        <group id="hlylSupport" label="Support">
          <button id="hlylCheck" tag="self-check" label="Self-check" size="large" imageMso="AcceptInvitation"
                  onAction="HlylRibbon.HlylOnNew" supertip="Calls every function, and shows PASS or FAIL."/>
          <button id="hlylHelp" label="Help" size="large" imageMso="Help" onAction="HlylRibbon.HlylOnHelp"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
