"""The script behind both programs of the packaged build. Its file name says which one it is."""

import multiprocessing
import sys
from pathlib import Path

if __name__ == "__main__":
    multiprocessing.freeze_support()
    if Path(sys.executable).stem.endswith("-cli"):
        from edieditor.cli.main import main
    else:
        from edieditor.ui.app import main
    sys.exit(main())
