"""The functions of `makotest` for working days, deadlines and answer codes."""

import sys
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, FileFinder
from importlib.util import find_spec, module_from_spec
from typing import Any

_NATIVE = "makotest._native"


@cache
def functions() -> Any:
    """The native module that has them all, or None if the package is not installed.

    `import makotest` would also load the package's tools for testing, and pytest. That holds up
    the window for 0.15 s, so the module is loaded by itself.
    """
    if _NATIVE in sys.modules:
        return sys.modules[_NATIVE]
    package = find_spec("makotest")
    for folder in (package and package.submodule_search_locations) or ():
        spec = FileFinder(folder, (ExtensionFileLoader, EXTENSION_SUFFIXES)).find_spec(_NATIVE)
        if spec and spec.loader:
            try:
                module = sys.modules[_NATIVE] = module_from_spec(spec)
                spec.loader.exec_module(module)
            except ImportError:
                return None
            return module
    return None
