import importlib
from types import ModuleType

from ._errors import coded_error


def import_optional(module: str, requirement: str, needs: str = "") -> ModuleType:
    """A library that only some users install."""
    try:
        return importlib.import_module(module)
    except (ImportError, OSError) as error:
        problem = f"{module} cannot be imported ({error})"
    raise coded_error("DRIVER_MISSING", f"{problem}. Run: pip install {requirement}{needs}")
