#!/usr/bin/env bash
# Runs the Windows program under Wine. It needs Debian, root, micromamba, and the network for its first run.
#
#   packaging/wine.sh test [ARG…]     the test suite
#   packaging/wine.sh build           the program, its installer and the portable zip, in dist/
#   packaging/wine.sh try-installer   installs, opens a file, upgrades and uninstalls
#   packaging/wine.sh run PROGRAM…    any Windows program; `python` is Windows' Python
#
# EDIEDITOR_WINE names the folder for all that it installs, and PYSIDE another version of PySide6.
set -euo pipefail

project=$(cd "$(dirname "$0")/.." && pwd)
root=${EDIEDITOR_WINE:-$HOME/.cache/edieditor-wine}
# The oldest that the project allows. Under Wine 10, 6.12 does not find a DLL of Windows.
pyside=${PYSIDE:-6.8.3}
python=/opt/python-$pyside
pip=(python3 -m pip --disable-pip-version-check --quiet)

set_up_wine() {
    [ -e "$root/ready" ] && return
    # Debian 12's Wine 8 cannot load Qt's Windows plugin. That of Debian 13 can.
    apt-get install -y -qq debootstrap nsis xvfb
    debootstrap --variant=minbase trixie "$root"
    chroot "$root" apt-get install -y -qq --no-install-recommends \
        wine wine64 fonts-wine fonts-dejavu-core fonts-liberation
    touch "$root/ready"
}

set_up_python() {
    [ -e "$root$python/ready" ] && return
    local work packages=$root$python/Lib/site-packages
    work=$(mktemp -d)
    rm -rf "$root$python"
    micromamba create -y -q -p "$root$python" --platform win-64 --override-channels -c conda-forge \
        python=3.11
    rm -rf "$root$python/lib"  # micromamba puts pip there, and Wine would take it for Lib.
    python3 - "$project/pyproject.toml" >"$work/wanted.txt" <<'END'
import sys, tomllib
project = tomllib.load(open(sys.argv[1], "rb"))["project"]
print(*project["dependencies"], sep="\n")
END
    grep -viE '^(pyside6|shiboken6)' "$project/packaging/constraints.txt" >"$work/locked.txt"
    "${pip[@]}" install --target "$packages" --platform win_amd64 --python-version 3.11 \
        --only-binary :all: --no-compile -c "$work/locked.txt" -r "$work/wanted.txt" \
        "PySide6-Essentials==$pyside" ahbicht babel grimp hatchling hypothesis pdfplumber \
        pytest pytest-qt pytest-xdist pyinstaller colorama pefile pywin32-ctypes
    rm -rf "$work"
    touch "$root$python/ready"
}

# Runs a Windows program in the project's folder. With OFFLINE set, it has no network.
windows() {
    [ "$1" = python ] && set -- "$python/python.exe" "${@:2}"
    local around
    around=$(dirname "$project")
    mkdir -p "$root$around" "$root/tmp/.X11-unix" /tmp/.X11-unix
    # The display lets in only those who have its key.
    [ -r "${XAUTHORITY:-}" ] && install -D -m 600 "$XAUTHORITY" "$root$XAUTHORITY"
    # Windows' Python needs pipes for its streams.
    echo | unshare --mount ${OFFLINE:+--net} bash -c '
        set -e
        mount -t proc proc "$1/proc"
        for folder in /dev /tmp/.X11-unix "$2"; do mount --rbind "$folder" "$1$folder"; done
        exec chroot "$1" env -C "$3" -u PYTHONPATH -u EDIEDITOR_HOME HOME=/root LANG=C.UTF-8 \
            WINEPATH="$4" \
            WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" timeout "${SECONDS_AT_MOST:-3000}" wine "${@:5}"
    ' - "$root" "$around" "$project" "Z:$python/Library/bin" "$@" 2>&1 | cat
}

if [ -z "${DISPLAY:-}" ]; then
    set_up_wine
    exec xvfb-run -a -s "-screen 0 1366x768x24" "$0" "$@"
fi
set_up_wine
set_up_python
fonts=$root/root/.wine/drive_c/windows/Fonts
if [ ! -e "$fonts/DejaVuSans.ttf" ]; then
    windows wineboot --init
    cp "$root"/usr/share/fonts/truetype/*/*.ttf "$fonts"
fi

case ${1:-} in
test)
    QT_QPA_PLATFORM=offscreen windows python -m pytest -q -n 2 -p no:cacheprovider --color=no "${@:2}"
    ;;
build)
    windows python packaging/build.py
    python3 "$project/packaging/windows/installer.py"
    ;;
try-installer)
    OFFLINE=1 windows python packaging/windows/try_installer.py
    ;;
run)
    windows "${@:2}"
    ;;
*)
    sed -n '2,9s/^# \?//p' "$0"
    exit 2
    ;;
esac
