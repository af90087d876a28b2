; The installer for one user, which needs no admin rights. installer.py runs it through makensis.
; Debian's NSIS can make a 64-bit installer, which is the only kind that a 64-bit Wine runs.
!if /FileExists "${NSISDIR}\Stubs\lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Unicode true
!endif
RequestExecutionLevel user
SetCompressor /SOLID lzma
ManifestDPIAware true

!include MUI2.nsh

!define KIND "edieditor.edifact"
!define CLASSES "Software\Classes"
!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\edieditor"

Name "edieditor"
BrandingText "edieditor ${VERSION}"
OutFile "${TARGET}"
InstallDir "$LOCALAPPDATA\Programs\edieditor"
InstallDirRegKey HKCU "${ENTRY}" "InstallLocation"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\edieditor.exe"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE German
!insertmacro MUI_LANGUAGE English

LangString Running ${LANG_GERMAN} "edieditor läuft noch. Bitte speichern Sie Ihre Arbeit und beenden Sie es."
LangString Running ${LANG_ENGLISH} "edieditor is still running. Please save your work and close it."

; A program that is running cannot be opened for writing.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDRETRY +3
    SetErrorLevel 2
    Abort
  ${Loop}
!macroend

!macro RemoveProgram
  !insertmacro WaitUntilClosed edieditor.exe
  !insertmacro WaitUntilClosed edieditor-cli.exe
  ; The folder may be one that holds other things, even another program's _internal.
  ${If} ${FileExists} "$INSTDIR\_internal\edieditor"
    RMDir /r "$INSTDIR\_internal"
  ${EndIf}
!macroend

; A program that the user has chosen for this ending stays the default.
!macro Associate ENDING
  WriteRegStr HKCU "${CLASSES}\${ENDING}\OpenWithProgids" "${KIND}" ""
  ReadRegStr $0 HKCR "${ENDING}" ""
  ${If} $0 == ""
    WriteRegStr HKCU "${CLASSES}\${ENDING}" "" "${KIND}"
  ${EndIf}
!macroend

!macro Dissociate ENDING
  DeleteRegValue HKCU "${CLASSES}\${ENDING}\OpenWithProgids" "${KIND}"
  ReadRegStr $0 HKCU "${CLASSES}\${ENDING}" ""
  ${If} $0 == "${KIND}"
    DeleteRegValue HKCU "${CLASSES}\${ENDING}" ""
  ${EndIf}
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${PROGRAM_FOLDER}\*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\edieditor.lnk" "$INSTDIR\edieditor.exe"

  WriteRegStr HKCU "${CLASSES}\${KIND}" "" "EDIFACT"
  WriteRegStr HKCU "${CLASSES}\${KIND}\DefaultIcon" "" "$INSTDIR\edieditor.exe,0"
  WriteRegStr HKCU "${CLASSES}\${KIND}\shell\open\command" "" '"$INSTDIR\edieditor.exe" "%1"'
  !insertmacro Associate .edi
  !insertmacro Associate .edifact
  ; BDEW's files end in .txt. This only offers edieditor under "Open with".
  WriteRegStr HKCU "${CLASSES}\.txt\OpenWithProgids" "${KIND}" ""
  !insertmacro TellExplorer

  WriteRegStr HKCU "${ENTRY}" "DisplayName" "edieditor"
  WriteRegStr HKCU "${ENTRY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" "DisplayIcon" "$INSTDIR\edieditor.exe"
  WriteRegStr HKCU "${ENTRY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${ENTRY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${ENTRY}" "NoModify" 1
  WriteRegDWORD HKCU "${ENTRY}" "NoRepair" 1
SectionEnd

; The user's settings, guides and templates are in another folder, and stay.
Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\edieditor.exe"
  Delete "$INSTDIR\edieditor-cli.exe"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\edieditor.lnk"
  !insertmacro Dissociate .edi
  !insertmacro Dissociate .edifact
  !insertmacro Dissociate .txt
  DeleteRegKey HKCU "${CLASSES}\${KIND}"
  DeleteRegKey HKCU "${ENTRY}"
  !insertmacro TellExplorer
SectionEnd
