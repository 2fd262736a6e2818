"""Learn the layers above the tags that a corpus has."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stagger_py.annotators import Annotator, Tagged
from stagger_py.annotators.lemma import learning as lemma_learning
from stagger_py.annotators.names import learning as names_learning
from stagger_py.annotators.ud import from_suc
from stagger_py.annotators.ud import learning as ud_learning
from stagger_py.arrays import ints
from stagger_py.engines.perceptron.settings import PerceptronSettings
from stagger_py.progress import SILENT, Progress
from stagger_py.sentence import Sentence, in_batches
from stagger_py.tagger import Tagger, chosen_layers
from stagger_py.tagset import suc_tags

BATCH_TOKENS = 100_000


def with_layers(
    tagger: Tagger,
    sentences: Sequence[Sentence],
    layers: Collection[str] | None = None,
    *,
    name_settings: Mapping[str, object] | None = None,
    seed: int = 1,
    progress: Progress = SILENT,
) -> Tagger:
    """Layers that the tagger has are kept, and go on learning from the sentences that have them.

    `name_settings` changes the settings of the perceptron for names, such as passes and beam.
    """
    for_names = names_learning.SETTINGS.changed(name_settings or {})
    for_names = replace(for_names, passes=for_names.passes or names_learning.SETTINGS.passes)
    annotators = dict(tagger.annotators)
    for layer in chosen_layers(layers):
        earlier = tagger.annotator(layer) if layer in tagger.layers else None
        task = _Task(tagger, sentences, earlier, for_names, seed, _Unreported(progress, layer))
        if learned := {"lemma": task.lemmas, "ud": task.ud, "names": task.names}[layer]():
            annotators[layer] = learned
    return replace(tagger, annotators=annotators)


@dataclass(frozen=True)
class _Task:
    tagger: Tagger
    sentences: Sequence[Sentence]
    # The tagger's own annotator for the layer, if it has one.
    earlier: Any
    name_settings: PerceptronSettings
    seed: int
    progress: Progress

    def lemmas(self) -> Annotator | None:
        if not (sentences := self._having("lemmas")):
            return None
        self.progress.update("", 0, None)
        batches = tagged_batches(self.tagger, sentences)
        given = ((tagged, column(batch, "lemmas")) for tagged, batch in batches)
        return lemma_learning.learn(given, self.tagger.tag_filter, self.earlier)

    def ud(self) -> Annotator | None:
        """From the fullest annotation there is: FEATS, or else UPOS, or else full SUC tags."""
        tagset, earlier = self.tagger.tagset, self.earlier
        is_suc = tagset.is_suc and any("|" in tag and tag in suc_tags() for tag in tagset)
        with_feats = self._having("feats")
        sentences = with_feats or ([] if self.tagger.column == "upos" else self._having("upos"))
        if is_suc and not (sentences or earlier):
            sentences = [s for s in self.sentences if s.tags and all(t in tagset for t in s.tags)]
        # Labels without FEATS would teach a layer that has them to leave them out.
        has_feats = earlier and any("|" in label for label in earlier.labeller.labels)
        if not sentences or (has_feats and not (with_feats or is_suc)):
            return None
        self.progress.update("", 0, None)
        batches: list[tuple[Tagged, Sequence[str | None]]] = []
        for tagged, batch in tagged_batches(self.tagger, sentences):
            upos = column(batch, "upos")
            if is_suc and not with_feats:
                labels = from_suc.labels_of(tagged, column(batch, "lemmas"), upos)
                batches.append((tagged, list(labels)))
            else:
                batches.append((tagged, list(map(ud_label, upos, column(batch, "feats")))))
        fallbacks = from_suc.fallbacks(tagset, self.tagger.tag_filter.lexicon) if is_suc else {}
        return ud_learning.learn(
            batches, tagset, fallbacks, earlier, seed=self.seed, progress=self.progress
        )

    def names(self) -> Annotator | None:
        """Learned over the tagger's own tags, which are what names will be found over."""
        if not (sentences := self._having("entities")):
            return None
        self.progress.update("", 0, None)
        batches = [
            names_learning.Labelled(self.tagger.analyse(batch), column(batch, "entities"))
            for batch in in_batches(sentences, BATCH_TOKENS)
        ]
        return names_learning.learn(
            batches, self.earlier, None, self.name_settings, self.seed, self.progress
        )

    def _having(self, name: str) -> list[Sentence]:
        """The sentences with a column, from the files in which it says something."""
        blank = {None, "", "O"} if name == "entities" else {None, ""}
        given = [each for each in self.sentences if getattr(each, name) is not None]
        sources = {each.source for each in given if not blank.issuperset(getattr(each, name))}
        return [each for each in given if each.source in sources]


class _Unreported(Progress):
    """Shows how far a layer has come, but not its passes, which would read as the tagger's."""

    def __init__(self, shown: Progress, layer: str) -> None:
        self._shown, self._task = shown, f"learning the {layer} layer"

    def update(self, task: str, done: int, total: int | None) -> None:
        self._shown.update(self._task, done, total)


def tagged_batches(
    tagger: Tagger, sentences: Sequence[Sentence]
) -> Iterator[tuple[Tagged, list[Sentence]]]:
    """With the sentences' own tags, and the tagger's where they have no full one."""
    index: dict[Any, int] = tagger.tagset.index
    for batch in in_batches(sentences, BATCH_TOKENS):
        tags = ints(index.get(tag, -1) for tag in column(batch, "tags"))
        if (tags < 0).any():
            tagged = tagger.analyse(batch, preserve=any(sentence.tags for sentence in batch))
            yield replace(tagged, tags=np.where(tags < 0, tagged.tags, tags)), batch
        else:
            forms = [sentence.forms for sentence in batch]
            lattice = tagger.tag_filter.propose(forms)
            yield Tagged(forms, lattice, tags, tagger.tag_filter, tagger.engine), batch


def column(sentences: Sequence[Sentence], name: str) -> list[str | None]:
    return [value for each in sentences for value in getattr(each, name) or [None] * len(each)]


def ud_label(upos: str | None, feats: str | None) -> str | None:
    return f"{upos or 'X'}|{feats}" if feats else upos
