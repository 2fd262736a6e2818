"""Learn the layers above the tags that a corpus has."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from stagger_py.annotators import Annotator, Tagged
from stagger_py.annotators.lemma import learning as lemma_learning
from stagger_py.annotators.ud import from_suc
from stagger_py.annotators.ud import learning as ud_learning
from stagger_py.arrays import ints
from stagger_py.progress import SILENT, Progress
from stagger_py.sentence import Sentence, in_batches
from stagger_py.tagger import Tagger, chosen_layers
from stagger_py.tagset import Tagset, suc_tags

_BATCH_TOKENS = 100_000


def with_layers(
    tagger: Tagger,
    sentences: Sequence[Sentence],
    layers: Collection[str] | None = None,
    *,
    dev: Sequence[Sentence] = (),
    seed: int = 1,
    progress: Progress = SILENT,
) -> Tagger:
    """Layers that the tagger has are kept, and go on learning from the sentences that have them."""
    annotators = dict(tagger.annotators)
    for layer in chosen_layers(layers):
        earlier = tagger.annotator(layer) if layer in tagger.layers else None
        if learned := _LEARNERS[layer](
            tagger, sentences, earlier, seed, _Unreported(progress, layer)
        ):
            annotators[layer] = learned
    return replace(tagger, annotators=annotators)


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
    for batch in in_batches(sentences, _BATCH_TOKENS):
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


def _having(sentences: Sequence[Sentence], name: str) -> list[Sentence]:
    """The sentences with a column, from the files in which it says something."""
    blank = {None, "", "O"} if name == "entities" else {None, ""}
    sources = {s.source for s in sentences if not blank.issuperset(getattr(s, name) or ())}
    return [s for s in sentences if s.source in sources and getattr(s, name) is not None]


def _lemmas(
    tagger: Tagger, sentences: Sequence[Sentence], earlier: Any, seed: int, progress: Progress
) -> Annotator | None:
    if not (sentences := _having(sentences, "lemmas")):
        return None
    progress.update("", 0, None)
    batches = ((t, column(batch, "lemmas")) for t, batch in tagged_batches(tagger, sentences))
    return lemma_learning.learn(batches, tagger.tag_filter, earlier)


def _ud(
    tagger: Tagger, sentences: Sequence[Sentence], earlier: Any, seed: int, progress: Progress
) -> Annotator | None:
    """From the fullest annotation there is: FEATS, or else UPOS, or else full SUC tags."""
    tagset, is_suc = tagger.tagset, _is_full_suc(tagger.tagset)
    with_feats, with_upos = _having(sentences, "feats"), _having(sentences, "upos")
    chosen = with_feats or (with_upos if tagger.column != "upos" else [])
    if not chosen and is_suc and not earlier:
        chosen = [s for s in sentences if s.tags and all(tag in tagset for tag in s.tags)]
    if not chosen or (earlier and not (with_feats or is_suc) and _gives_feats(earlier)):
        return None
    progress.update("", 0, None)
    batches = []
    for tagged, batch in tagged_batches(tagger, chosen):
        upos = column(batch, "upos")
        labels: list[str | None]
        if is_suc and not with_feats:
            labels = list(from_suc.labels_of(tagged, column(batch, "lemmas"), upos))
        else:
            feats = column(batch, "feats")
            labels = [ud_label(*pair) for pair in zip(upos, feats, strict=True)]
        batches.append((tagged, labels))
    fallbacks = from_suc.fallbacks(tagset, tagger.tag_filter.lexicon) if is_suc else {}
    return ud_learning.learn(batches, tagset, fallbacks, earlier, seed=seed, progress=progress)


def ud_label(upos: str | None, feats: str | None) -> str | None:
    return f"{upos or 'X'}|{feats}" if feats else upos


def _gives_feats(annotator: Any) -> bool:
    return any("|" in label for label in annotator.labeller.labels)


def _is_full_suc(tagset: Tagset) -> bool:
    return tagset.is_suc and any("|" in tag and tag in suc_tags() for tag in tagset)


def _names(
    tagger: Tagger, sentences: Sequence[Sentence], earlier: Any, seed: int, progress: Progress
) -> Annotator | None:
    return None


_LEARNERS = {"lemma": _lemmas, "ud": _ud, "names": _names}
