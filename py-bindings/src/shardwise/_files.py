from pathlib import Path

from ._errors import ShardwiseError


def built_file(name: str) -> Path:
    path = Path(__file__).parent / "_assets" / name
    if not path.is_file():
        raise ShardwiseError(
            "INSTALL_INCOMPLETE",
            f"this package was built without {name}. Run `npm run setup` in the repository, then install it again.",
        )
    return path
