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
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y libegl1 libxkbcommon-x11-0 libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0
      - run: pip install -c packaging/constraints.txt ".[build]"
      - run: python packaging/build.py
      - if: runner.os == 'Linux'
        run: tar -C dist -czf dist/edieditor-linux.tar.gz edieditor
      - if: runner.os == 'Windows'
        shell: pwsh
        run: |
          choco install innosetup --no-progress
          iscc "/DVersion=$(python -c 'import edieditor; print(edieditor.__version__)')" packaging\windows\edieditor.iss
      - if: runner.os == 'macOS'
        run: hdiutil create -volname edieditor -srcfolder dist/edieditor.app dist/edieditor.dmg
      - uses: actions/upload-artifact@v4
        with:
          name: edieditor-${{ runner.os }}
          path: |
            dist/*.tar.gz
            dist/*-setup.exe
            dist/*.dmg
