"""Find the feature templates, language tables and model that ship with the package."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent


def resource_path(folder: str, name: str) -> Path:
    """A wheel has `features` and `lexicons` inside the package, and a checkout beside it."""
    root = _PACKAGE if (_PACKAGE / folder).is_dir() else _PACKAGE.parent
    return root / folder / name


@cache
def table(name: str) -> tuple[str, ...]:
    """The rows of a file in `lexicons/`, without blank lines and `# ` comments."""
    lines = resource_path("lexicons", name).read_text(encoding="utf-8").splitlines()
    return tuple(line for line in lines if line and not line.startswith("# "))
