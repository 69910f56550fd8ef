import sys
import warnings
from pathlib import Path
from types import FrameType

from ._errors import ShardwiseWarning

_PACKAGE = str(Path(__file__).parent)


def warn(message: str) -> None:
    """It is shown with the user's own line."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
        level += 1
    warnings.warn(message, ShardwiseWarning, stacklevel=level)
