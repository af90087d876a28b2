name: Build
on:
  workflow_dispatch:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      EDIEDITOR_LICENCES: ${{ github.workspace }}/build/licences
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y libegl1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0
      # BDEW's documents are not here, so the tests that need them have to skip.
      - run: CI=false python packaging/start.py test
      - run: |
          mkdir -p build/licences && cd build/licences
          curl -fsSL -o LGPL-3 https://www.gnu.org/licenses/lgpl-3.0.txt
          curl -fsSL -o GPL-3 https://www.gnu.org/licenses/gpl-3.0.txt
          curl -fsSL -o Apache-2.0 https://www.apache.org/licenses/LICENSE-2.0.txt
      - run: pip install -c packaging/constraints.txt ".[build]"
      - run: python packaging/build.py
      - if: runner.os == 'Linux'
        run: tar -C dist -czf dist/edieditor-linux.tar.gz edieditor
      - if: runner.os == 'Windows'
        run: |
          choco install nsis --no-progress
          PATH="$PATH:/c/Program Files (x86)/NSIS" python packaging/windows/installer.py
          python packaging/windows/try_installer.py
      - if: runner.os == 'macOS'
        run: hdiutil create -volname edieditor -srcfolder dist/edieditor.app dist/edieditor.dmg
      - uses: actions/upload-artifact@v4
        with:
          name: edieditor-${{ runner.os }}
          path: |
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.zip
            dist/*.dmg
