"""The averaged perceptron with beam search: the engines `perceptron` and `stagger`."""

from stagger_py.engines.perceptron.engine import Perceptron
from stagger_py.engines.perceptron.settings import PRESETS, PerceptronSettings
from stagger_py.engines.protocol import TrainingTask
from stagger_py.lexicon import FilterSettings

__all__ = ["OPTIONS", "PRESETS", "filter_settings", "load", "train"]

OPTIONS = frozenset({"embeddings", "clusters", "features", "init"})

load = Perceptron.load


def filter_settings(settings: PerceptronSettings) -> FilterSettings:
    return FilterSettings(
        open_below=settings.open_below,
        names=settings.filter != "paper",
        respell=settings.informal > 0,
    )


def train(task: TrainingTask, settings: PerceptronSettings) -> Perceptron:
    from stagger_py.engines.perceptron import training

    return training.train(task, settings)
