"""The engines, by name. Each name is a setting of one of three methods."""

from importlib import import_module
from typing import cast

from stagger_py.engines.protocol import Engine, Family, Reason, TrainingTask
from stagger_py.errors import SettingError

__all__ = ["ENGINES", "Engine", "Family", "Reason", "TrainingTask", "family_of"]

ENGINES = {
    "perceptron": "perceptron",
    "stagger": "perceptron",
    "hmm": "hmm",
    "hall": "hmm",
    "nivre": "hmm",
    "granska": "hmm",
    "brants": "hmm",
    "reductionist": "reductionist",
    "most-frequent": "hmm",
}


def family_of(engine: str) -> Family:
    if engine not in ENGINES:
        raise SettingError(f"unknown engine {engine!r}. The engines are: {', '.join(ENGINES)}.")
    return cast(Family, import_module(f"stagger_py.engines.{ENGINES[engine]}"))
