; The installer and its uninstaller, for one user. __main__.py defines the names in capitals.
; /S installs in silence, and /D=FOLDER, which must come last, somewhere else.

Target amd64-unicode
SetCompressor ${COMPRESSOR}
!if "${COMPRESSOR}" != zlib
    SetCompressorDictSize 64
!endif
RequestExecutionLevel user
ManifestDPIAware true

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh

; The only folder that is ever removed whole. Its name is one that no user's folder has.
!define Python "$INSTDIR\bspgui-python"
!define Window '"${Python}\pythonw.exe" -I "${Python}\start.py"'
!define Icon "$INSTDIR\bspgui.ico"
!define Classes "Software\Classes"
!define Workspace "bspgui.Workspace"
!define Listing "Software\Microsoft\Windows\CurrentVersion\Uninstall\bspgui"

Name "bspgui ${VERSION}"
BrandingText " "
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\bspgui"
InstallDirRegKey HKCU "${Listing}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName bspgui
VIAddVersionKey FileDescription "bspgui's installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "See bspgui-licences.txt"

!define MUI_ICON "${CONTENTS}/bspgui.ico"
!define MUI_UNICON "${CONTENTS}/bspgui.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${NSISDIR}/Contrib/Graphics/Wizard/nsis3-grey.bmp"
!define MUI_DIRECTORYPAGE_TEXT_TOP "bspgui will be installed for you alone, in the folder below. \
    It replaces an earlier version there, and leaves your own files as they are."
!define MUI_FINISHPAGE_TEXT "bspgui is in the Start menu, and opens .bspgui files."
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_TEXT "Open bspgui"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenWindow
!define MUI_UNCONFIRMPAGE_TEXT_TOP "bspgui will be removed. Your workspaces, towns and other files will stay."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed Program
    ${DoWhile} ${FileExists} "${Python}\${Program}"
        ClearErrors
        FileOpen $0 "${Python}\${Program}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
                "bspgui is running. Close it, then choose Retry." /SD IDCANCEL IDRETRY`
            Abort "bspgui is running, so nothing was changed."
        ${EndIf}
    ${Loop}
!macroend

!macro RemovePython
    !insertmacro WaitUntilClosed python.exe
    !insertmacro WaitUntilClosed pythonw.exe
    RMDir /r "${Python}"
!macroend

!macro AnnounceFileTypes
    System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

Function .onInit
    ${IfNot} ${AtLeastWin10}
        MessageBox MB_ICONSTOP "bspgui needs Windows 10 or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Function OpenWindow
    SetOutPath "$DOCUMENTS"
    Exec '${Window}'
FunctionEnd

Section
    !insertmacro RemovePython ; so that no file of an earlier version stays among the new ones
    SetOutPath "${Python}"
    File /r "${CONTENTS}/python/*"
    SetOutPath "$INSTDIR"
    File "${CONTENTS}/bspgui.ico" "${CONTENTS}/bspgui-licences.txt"
    ; It finds its own folder, since a path with an accent would be read in another code page.
    FileOpen $0 "$INSTDIR\bspgui.cmd" w
    FileWrite $0 '@"%~dp0bspgui-python\python.exe" -I "%~dp0bspgui-python\start.py" %*$\r$\n'
    FileClose $0
    WriteUninstaller "$INSTDIR\Uninstall bspgui.exe"

    SetOutPath "$DOCUMENTS" ; where the shortcut starts
    CreateShortcut "$SMPROGRAMS\bspgui.lnk" "${Python}\pythonw.exe" '-I "${Python}\start.py"' "${Icon}" 0 \
        SW_SHOWNORMAL "" "Every best trade-off between costs on a network"

    WriteRegStr HKCU "${Classes}\.bspgui" "" "${Workspace}"
    WriteRegStr HKCU "${Classes}\${Workspace}" "" "bspgui workspace"
    WriteRegStr HKCU "${Classes}\${Workspace}\DefaultIcon" "" "${Icon}"
    WriteRegStr HKCU "${Classes}\${Workspace}\shell\open" FriendlyAppName bspgui
    WriteRegStr HKCU "${Classes}\${Workspace}\shell\open\command" "" '${Window} "%1"'
    !insertmacro AnnounceFileTypes

    WriteRegStr HKCU "${Listing}" DisplayName bspgui
    WriteRegStr HKCU "${Listing}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${Listing}" DisplayIcon "${Icon}"
    WriteRegStr HKCU "${Listing}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${Listing}" UninstallString '"$INSTDIR\Uninstall bspgui.exe"'
    WriteRegStr HKCU "${Listing}" QuietUninstallString '"$INSTDIR\Uninstall bspgui.exe" /S'
    WriteRegDWORD HKCU "${Listing}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${Listing}" NoModify 1
    WriteRegDWORD HKCU "${Listing}" NoRepair 1

    DetailPrint "Preparing the first start" ; Python keeps the bytecode of what it imports
    nsExec::Exec '"${Python}\python.exe" -I -c "import bspgui.cli, bspgui.ui.window, numba"'
    Pop $0
SectionEnd

Section Uninstall
    !insertmacro RemovePython
    Delete "${Icon}"
    Delete "$INSTDIR\bspgui-licences.txt"
    Delete "$INSTDIR\bspgui.cmd"
    Delete "$INSTDIR\Uninstall bspgui.exe"
    RMDir "$INSTDIR" ; only if it is empty

    ReadRegStr $0 HKCU "${Listing}" InstallLocation
    ${If} $0 == $INSTDIR ; or else the rest belongs to a later copy in another folder
        Delete "$SMPROGRAMS\bspgui.lnk"
        ReadRegStr $0 HKCU "${Classes}\.bspgui" ""
        ${If} $0 == "${Workspace}"
            DeleteRegKey HKCU "${Classes}\.bspgui"
        ${EndIf}
        DeleteRegKey HKCU "${Classes}\${Workspace}"
        DeleteRegKey HKCU "${Listing}"
        !insertmacro AnnounceFileTypes
    ${EndIf}
SectionEnd
