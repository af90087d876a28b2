"""The script behind both programs of the packaged build. Its file name says which one it is."""

import multiprocessing
import sys
from pathlib import Path

if __name__ == "__main__":
    multiprocessing.freeze_support()
    # On Linux the command line is a link, and only the name that it was called by tells.
    if any(Path(name).stem.endswith("-cli") for name in (sys.executable, sys.argv[0])):
        from edieditor.cli.main import main
    else:
        from edieditor.ui.app import main
    sys.exit(main())
