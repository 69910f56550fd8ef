from pathlib import Path

from ._errors import coded_error


def built_file(name: str) -> Path:
    path = Path(__file__).parent / "_assets" / name
    if not path.is_file():
        raise coded_error("INSTALL_INCOMPLETE", f"this package lacks {name}. Install Shardwise again.")
    return path
