; Inno Setup 6: iscc /DVersion=1.0 packaging\windows\edieditor.iss, after packaging\build.py.
; It installs for the user alone, so it needs no admin rights.
[Setup]
AppId=edieditor
AppName=edieditor
AppVersion={#Version}
DefaultDirName={autopf}\edieditor
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
ArchitecturesAllowed=x64compatible
ChangesAssociations=yes
SourceDir=..\..
OutputDir=dist
OutputBaseFilename=edieditor-{#Version}-setup
SetupIconFile=build\edieditor.ico
UninstallDisplayIcon={app}\edieditor.exe

[Languages]
Name: "de"; MessagesFile: "compiler:Languages\German.isl"
Name: "en"; MessagesFile: "compiler:Default.isl"

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\edieditor\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\edieditor"; Filename: "{app}\edieditor.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\edieditor.edifact"; ValueType: string; ValueData: "EDIFACT"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\edieditor.edifact\DefaultIcon"; ValueType: string; ValueData: "{app}\edieditor.exe,0"
Root: HKA; Subkey: "Software\Classes\edieditor.edifact\shell\open\command"; ValueType: string; ValueData: """{app}\edieditor.exe"" ""%1"""
Root: HKA; Subkey: "Software\Classes\.edi\OpenWithProgids"; ValueType: string; ValueName: "edieditor.edifact"; Flags: uninsdeletevalue
Root: HKA; Subkey: "Software\Classes\.edifact\OpenWithProgids"; ValueType: string; ValueName: "edieditor.edifact"; Flags: uninsdeletevalue
; BDEW's files end in .txt. This offers edieditor under "Open with", and leaves the default alone.
Root: HKA; Subkey: "Software\Classes\.txt\OpenWithProgids"; ValueType: string; ValueName: "edieditor.edifact"; Flags: uninsdeletevalue

[Run]
Filename: "{app}\edieditor.exe"; Description: "{cm:LaunchProgram,edieditor}"; Flags: nowait postinstall skipifsilent
