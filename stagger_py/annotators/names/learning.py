"""Learn to find names from tagged sentences with IOB2 labels."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from stagger_py.annotators.labeller import TAG_ATTRIBUTES, Labeller
from stagger_py.annotators.names import (
    MAX_TYPES,
    WORD_ATTRIBUTES,
    NameFinder,
    Scheme,
    may_start_name,
)
from stagger_py.annotators.names.lists import NameLists
from stagger_py.annotators.protocol import Tagged, is_one_cell
from stagger_py.arrays import BoolArray, ints
from stagger_py.engines.perceptron.features import Features
from stagger_py.engines.perceptron.labels import Labels
from stagger_py.engines.perceptron.learning import Examples, Training
from stagger_py.engines.perceptron.model import LinearModel
from stagger_py.engines.perceptron.settings import PerceptronSettings
from stagger_py.engines.perceptron.templates import Templates
from stagger_py.errors import InputError
from stagger_py.progress import SILENT, Progress
from stagger_py.resources import resource_path

SETTINGS = PerceptronSettings(beam=4, passes=8, margin=300.0, pruning=1.5)
# If more than this share of a type's names start without a capital, it is sought everywhere.
_LOWER_CASE_SHARE = 0.04
# The size of an update when a layer is adapted. Chosen on development data.
_GENTLE_STEP = 0.25
_log = logging.getLogger(__name__)

# One label, several to choose from, or None if any will do.
Label = str | tuple[str, ...] | None


@dataclass(frozen=True, eq=False)
class Labelled:
    tagged: Tagged
    labels: Sequence[Label]
    # How often each sentence is seen in a pass.
    weight: float = 1


def learn(
    batches: Sequence[Labelled],
    earlier: NameFinder | None = None,
    lists: NameLists | None = None,
    settings: PerceptronSettings = SETTINGS,
    seed: int = 1,
    progress: Progress = SILENT,
) -> NameFinder:
    """With `earlier`, learning goes on from its weights, and its types and lists are kept."""
    given = {label for batch in batches for label in batch.labels if isinstance(label, str)}
    found = {label[2:] for label in given if label[2:] and is_one_cell(label)}
    old = earlier.scheme if earlier else Scheme([], np.zeros(0, np.bool_), NameLists.of({}, {}))
    types = [*old.types, *sorted(found - set(old.types))]
    if len(types) > MAX_TYPES:
        raise InputError(
            f"found {len(types):,} types of names, and the limit is {MAX_TYPES}. Check that the "
            "right column is read as the names."
        )
    if old.types and found and found.isdisjoint(old.types):
        _log.warning(
            "the corpus marks none of the model's own types of names, so %s may take over from "
            "them. Add some ordinary text from `stagger tag --to iob` as a second corpus.",
            ", ".join(sorted(found)),
        )
    anywhere = _often_in_lower_case(batches, types)
    anywhere[: len(old.types)] |= old.anywhere
    scheme = Scheme(types, anywhere, lists or old.lists)

    labels = Labels.of(scheme.perceptron_labels, settings.parts)
    if earlier:
        features, start = earlier.labeller.model.features, earlier.labeller.weights_for(labels)
    else:
        templates = Templates.read(resource_path("features", "names.toml"))
        features, start = Features(templates, (), (), WORD_ATTRIBUTES, TAG_ATTRIBUTES), None
    # A corpus says nothing about the types that it does not mark.
    outside = ("O", *(label for label in scheme.labels[1:] if label[2:] not in found))
    examples = [_examples(batch, scheme, features, outside) for batch in batches]
    training = Training(features, labels, settings, seed, start, progress)
    # A new type starts from nothing, and needs whole updates.
    is_gentle = earlier and types == old.types
    model = _fit_gently(training, examples) if is_gentle else training.fit(examples)
    return NameFinder(scheme, Labeller(scheme.perceptron_labels, model))


def _fit_gently(training: Training, examples: Sequence[Examples]) -> LinearModel:
    """With small updates, since whole ones let a few sentences undo what thousands have taught."""
    start, settings = training.start, training.settings
    assert start is not None
    # An update is always 1, so the weights and the margin are made larger instead.
    magnified = replace(
        training,
        start=replace(start, scale=start.scale / _GENTLE_STEP),
        settings=replace(settings, margin=min(settings.margin / _GENTLE_STEP, 1e6)),
    )
    packed = magnified.fit(examples).packed
    packed = replace(packed, scale=packed.scale * _GENTLE_STEP)
    return LinearModel.of(training.features, training.labels, settings, packed)


def _often_in_lower_case(batches: Sequence[Labelled], types: list[str]) -> BoolArray:
    starts: dict[Label, int] = {f"B-{name}": number for number, name in enumerate(types)}
    counts = np.zeros((len(types) + 1, 2))
    for batch in batches:
        numbers = ints(starts.get(label, -1) for label in batch.labels)
        np.add.at(counts, (numbers, may_start_name(batch.tagged).view(np.uint8)), batch.weight)
    often: BoolArray = counts[:-1, 0] > _LOWER_CASE_SHARE * counts[:-1].sum(axis=1)
    return often


def _examples(
    batch: Labelled, scheme: Scheme, features: Features, outside: tuple[str, ...]
) -> Examples:
    rows: dict[Label, int] = {None: 0}
    targets = ints(rows.setdefault(label, len(rows)) for label in batch.labels)
    choices = [outside if row == "O" else (row,) if isinstance(row, str) else row for row in rows]
    names = scheme.labels
    allowed = np.array([[each is None or name in each for name in names] for each in choices])
    # Where the right label is no candidate, nothing can be learned.
    candidates, of_tokens = scheme.candidates(batch.tagged)
    reachable = allowed @ candidates.take(ints((0, 1))).as_matrix(len(names)).T
    targets[~reachable[targets, of_tokens % 2]] = 0
    visits = np.full(len(batch.tagged.sentences), batch.weight, np.float64)
    return Examples(scheme.encode(features, batch.tagged), targets, allowed.view(np.uint8), visits)
