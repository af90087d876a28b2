#!/bin/sh
# Enters the program in this folder into the user's menu, and associates .edi files with it.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
{
    grep -v '^Exec=' "$here/edieditor.desktop"
    printf 'Exec="%s/edieditor" %%F\n' "$here"
} > "$data/applications/edieditor.desktop"
cp "$here/edieditor.svg" "$data/icons/hicolor/scalable/apps/"
cp "$here/edifact.xml" "$data/mime/packages/"
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
