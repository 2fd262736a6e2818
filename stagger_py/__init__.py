"""A fast and accurate part-of-speech tagger for Swedish.

>>> import stagger_py
>>> stagger_py.load().tag(["Jag", "ska", "resa", "."])
['PN|UTR|SIN|DEF|SUB', 'VB|PRS|AKT', 'VB|INF|AKT', 'MAD']
"""

import os
from importlib import import_module
from typing import TYPE_CHECKING, Any

from stagger_py.errors import InputError, ModelError, OutputError, SettingError, StaggerError
from stagger_py.version import __version__

if TYPE_CHECKING:
    from stagger_py.evaluation import evaluate
    from stagger_py.formats import read, write
    from stagger_py.sentence import Sentence, Token, TokenType
    from stagger_py.tagger import Tagger
    from stagger_py.tokenizer import Tokenizer
    from stagger_py.training import train

__all__ = [
    "InputError",
    "ModelError",
    "OutputError",
    "Sentence",
    "SettingError",
    "StaggerError",
    "Tagger",
    "Token",
    "TokenType",
    "Tokenizer",
    "__version__",
    "evaluate",
    "load",
    "read",
    "train",
    "write",
]

# Imported on first use, so that a program pays only for what it needs.
_HOMES = {
    "Sentence": "sentence",
    "Tagger": "tagger",
    "Token": "sentence",
    "TokenType": "sentence",
    "Tokenizer": "tokenizer",
    "evaluate": "evaluation",
    "read": "formats",
    "train": "training",
    "write": "formats",
}


def load(path: str | os.PathLike[str] | None = None) -> "Tagger":
    """Open a model file, or the bundled Swedish model."""
    tagger: Tagger = _import("Tagger").load(path)
    return tagger


def _import(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:
    __getattr__ = _import
