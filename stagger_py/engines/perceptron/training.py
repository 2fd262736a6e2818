"""Train the tagging engine: choose the passes and the temperature on held-out text, then fit."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from stagger_py.engines.perceptron.engine import Perceptron, encode
from stagger_py.engines.perceptron.examples import examples_of
from stagger_py.engines.perceptron.features import Features
from stagger_py.engines.perceptron.labels import Labels
from stagger_py.engines.perceptron.learning import Examples, Training
from stagger_py.engines.perceptron.model import pruned_search
from stagger_py.engines.perceptron.scorer import Scorer
from stagger_py.engines.perceptron.settings import PerceptronSettings
from stagger_py.engines.perceptron.templates import Templates
from stagger_py.engines.perceptron.word_tables import ClusterTable, VectorTable
from stagger_py.engines.protocol import TrainingTask
from stagger_py.errors import SettingError
from stagger_py.lexicon import Corpus, TagFilter
from stagger_py.resources import resource_path

# Fewer held-out tokens than this say nothing about passes or calibration.
_LEAST_HELD_OUT = 200
_SMALLEST_PROBABILITY = 1e-4
_CALIBRATION_STEPS = 12


def train(task: TrainingTask, settings: PerceptronSettings) -> Perceptron:
    training = _plan(task, settings)
    if task.dev is not None:
        return _tune(training, task, task.corpus, task.tag_filter, task.dev)
    rest, held_out = task.corpus.hold_out()
    if len(held_out.labels) < _LEAST_HELD_OUT:
        chosen = replace(settings, passes=settings.passes or settings.max_passes)
        temperature = _first_temperature(settings)
    else:
        task.progress.report(f"holding out {len(held_out.labels):,} tokens to tune on")
        rest_filter = TagFilter.train(
            rest, task.tag_filter.lexicon, task.tag_filter.settings, _earlier_filter(task)
        )
        single_run = replace(training, settings=replace(settings, runs=1))
        trial = _tune(single_run, task, rest, rest_filter, held_out)
        chosen, temperature = replace(settings, passes=trial.settings.passes), trial.temperature
        del trial
        task.progress.report("training on the whole corpus")
    examples = _examples(training, task, task.corpus, task.tag_filter)
    return Perceptron(
        replace(training, settings=chosen).fit(examples), task.tag_filter, temperature
    )


def _plan(task: TrainingTask, settings: PerceptronSettings) -> Training:
    labels = Labels.of(task.corpus.tagset.tags, settings.parts)
    if task.earlier:
        engine = task.earlier[0]
        assert isinstance(engine, Perceptron)
        if settings.parts != engine.settings.parts:
            raise SettingError("the setting parts cannot change when a model is adapted.")
        model = engine.model
        return Training(model.features, labels, settings, task.seed, model.packed, task.progress)
    features = Features(
        Templates.read(task.features or resource_path("features", f"{settings.templates}.toml")),
        [VectorTable.of(v, settings.vector_words, settings.vector_scale) for v in task.vectors],
        [ClusterTable.of(clusters) for clusters in task.clusters],
    )
    return Training(features, labels, settings, task.seed, None, task.progress)


def _earlier_filter(task: TrainingTask) -> TagFilter | None:
    return task.earlier[1] if task.earlier else None


def _examples(
    training: Training, task: TrainingTask, corpus: Corpus, tag_filter: TagFilter
) -> list[Examples]:
    task.progress.update("finding features", 0, None)
    settings = training.settings
    encoder = partial(encode, training.features, settings.parts)
    return list(
        examples_of(corpus, tag_filter, _earlier_filter(task), settings, encoder, task.seed)
    )


def _tune(
    training: Training, task: TrainingTask, corpus: Corpus, tag_filter: TagFilter, dev: Corpus
) -> Perceptron:
    settings = training.settings
    examples = _examples(training, task, corpus, tag_filter)
    batch = encode(training.features, settings.parts, tag_filter.propose(dev.sentences), tag_filter)

    def score(scorer: Scorer) -> float:
        return dev.accuracy(pruned_search(scorer, settings).decode(batch))

    if settings.passes:
        model = training.fit(examples, score)
    else:
        model = training.choose_passes(examples, score)
        if settings.runs > 1:
            model = replace(training, settings=model.settings).fit(examples)
    return _calibrated(Perceptron(model, tag_filter, _first_temperature(settings)), dev)


def _first_temperature(settings: PerceptronSettings) -> float:
    """Typical of what calibration finds."""
    return 5 + settings.margin / 2


def _calibrated(engine: Perceptron, dev: Corpus) -> Perceptron:
    """The engine with the temperature that gives the held-out labels the highest likelihood."""
    lattice = engine.tag_filter.propose(dev.sentences)
    candidates = lattice.token_candidates()
    tokens = candidates.row_of_tags
    right = dev.label_sets.as_matrix(len(dev.tagset))[dev.labels[tokens], candidates.tags]

    def at(log_factor: float) -> Perceptron:
        return replace(engine, temperature=float(f"{engine.temperature * 2**log_factor:.3g}"))

    def loss(log_factor: float) -> float:
        shares = np.bincount(tokens, at(log_factor).probabilities(lattice) * right)
        return float(-np.log(shares + _SMALLEST_PROBABILITY).sum())

    return at(_minimum(loss, -3, 3))


def _minimum(function: Callable[[float], float], low: float, high: float) -> float:
    """Golden-section search; importing scipy's takes longer than all of calibration."""
    ratio = (5**0.5 - 1) / 2
    inner = low + ratio * (high - low)
    value = function(inner)
    for _ in range(_CALIBRATION_STEPS):
        other = low + high - inner
        other_value = function(other)
        if other_value < value:
            inner, other, value = other, inner, other_value
        low, high = (other, high) if other < inner else (low, other)
    return inner
