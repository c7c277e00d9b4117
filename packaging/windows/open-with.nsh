; Lists Zipleaf under "Open with" and leaves every default alone. electron-builder's own macro
; would replace the default of each extension, and not give it back on uninstalling.

!define ZIPLEAF_TYPE "Zipleaf.Archive"

!macro offerZipleaf EXTENSION
  WriteRegStr SHELL_CONTEXT "Software\Classes\.${EXTENSION}\OpenWithProgids" "${ZIPLEAF_TYPE}" ""
!macroend

!macro withdrawZipleaf EXTENSION
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.${EXTENSION}\OpenWithProgids" "${ZIPLEAF_TYPE}"
!macroend

!macro forEachExtension ACTION
  !insertmacro ${ACTION} "cbz"
  !insertmacro ${ACTION} "cbr"
  !insertmacro ${ACTION} "cb7"
  !insertmacro ${ACTION} "cbt"
  !insertmacro ${ACTION} "zip"
  ; SHCNE_ASSOCCHANGED, so that Explorer notices at once.
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\${ZIPLEAF_TYPE}" "" "Picture archive"
  WriteRegStr SHELL_CONTEXT "Software\Classes\${ZIPLEAF_TYPE}\DefaultIcon" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}",0'
  WriteRegStr SHELL_CONTEXT "Software\Classes\${ZIPLEAF_TYPE}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro forEachExtension offerZipleaf
!macroend

!macro customUnInstall
  DeleteRegKey SHELL_CONTEXT "Software\Classes\${ZIPLEAF_TYPE}"
  !insertmacro forEachExtension withdrawZipleaf
!macroend
