"""A trained model, and the ways to tag with it."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, pairwise
from typing import Any

from stagger_py import model_file
from stagger_py.annotators import LAYERS, Annotator, Tagged, load_annotator
from stagger_py.engines import ENGINES, Engine, family_of
from stagger_py.engines.confidence import confidence_columns
from stagger_py.errors import SettingError
from stagger_py.lexicon import Lattice, Lexicon, TagFilter
from stagger_py.lexicon.tag_filter import warn_of_skipped_tags
from stagger_py.model_file import Section, Tree
from stagger_py.output_file import PathLike
from stagger_py.resources import resource_path
from stagger_py.sentence import Sentence, in_batches
from stagger_py.tagset import MAX_TAGS, Tagset, class_pattern, word_class
from stagger_py.tokenizer import Tokenizer

BUNDLED_MODEL = resource_path("models", "swedish.stagger")


@dataclass(frozen=True, eq=False, repr=False)
class Tagger:
    """Get one from `stagger_py.load` or `stagger_py.train`. Threads can share it; it pickles."""

    engine_name: str
    engine: Engine
    tag_filter: TagFilter
    # The corpus column that it was trained on.
    column: str = "xpos"
    # What it was trained on, as lines for a person to read.
    about: Sequence[str] = ()
    # A layer stays a section of the model file until it is first used.
    annotators: dict[str, Annotator | Section] = field(default_factory=dict)

    @classmethod
    def load(cls, path: PathLike | None = None) -> "Tagger":
        """Open a model file, or the bundled Swedish model."""
        return cls._from_section(model_file.read(BUNDLED_MODEL if path is None else path))

    @classmethod
    def from_bytes(cls, data: bytes) -> "Tagger":
        return cls._from_section(model_file.from_bytes(data))

    def save(self, path: PathLike) -> None:
        """Write the model, whole or not at all."""
        model_file.write(self._to_tree(), path)

    def to_bytes(self) -> bytes:
        return model_file.to_bytes(self._to_tree())

    def __reduce__(self) -> tuple[Any, ...]:
        return Tagger.from_bytes, (self.to_bytes(),)

    def __repr__(self) -> str:
        return f"<Tagger {self.engine_name}, {len(self.tagset)} tags, layers {sorted(self.layers)}>"

    @property
    def tagset(self) -> Tagset:
        return self.tag_filter.tagset

    @property
    def layers(self) -> frozenset[str]:
        """Which of "lemma", "ud" and "names" the model gives."""
        return frozenset(self.annotators)

    def with_lexicon(self, *paths: PathLike, encoding: str | None = None) -> "Tagger":
        """A tagger that gives the words in these files only the tags listed there."""
        if not paths:
            return self
        lexicon = Lexicon.read(*paths, encoding=encoding)
        warn_of_skipped_tags(lexicon, self.tagset)
        return replace(self, tag_filter=replace(self.tag_filter, user_lexicon=lexicon))

    def tag(self, tokens: Iterable[str]) -> list[str]:
        """The tag of each token of one sentence."""
        return self._tag_batch([_forms(tokens)])[0]

    def tag_sentences(
        self, sentences: Iterable[Iterable[str] | Sentence], jobs: int = 1
    ) -> Iterator[list[str]]:
        """The tags of each sentence, lazily and in order. `jobs` threads share the work."""
        batches = in_batches(map(_forms, _not_text(sentences)))
        if jobs == 1:
            return chain.from_iterable(map(self._tag_batch, batches))
        from stagger_py.executors import local_executor

        executor = local_executor(jobs, threads=True)
        return chain.from_iterable(executor.map(Tagger._tag_batch, self, batches))

    def annotate(
        self, text: str, *, tokenizer: Tokenizer | None = None, **options: Any
    ) -> list[Sentence]:
        """Tokenize and annotate raw text. The options are those of `annotate_sentences`."""
        if not isinstance(text, str):
            raise TypeError("annotate takes a str. For tokens, use tag or annotate_sentences.")
        return list(self.annotate_sentences((tokenizer or Tokenizer()).sentences(text), **options))

    def annotate_sentences(
        self,
        sentences: Iterable[Sentence | Iterable[str]],
        *,
        layers: Collection[str] | None = None,
        preserve: bool = False,
        confidence: bool = False,
        threshold: float | None = None,
    ) -> Iterator[Sentence]:
        """Copies of the sentences with tags and further layers, lazily and in order.

        `layers` picks among "lemma", "ud" and "names"; by default, all that the model has.
        `preserve` keeps the annotation that the sentences have, and fills in the rest around it.
        `confidence` gives each tag's probability, and `threshold` all tags that are likelier.
        """
        if threshold is not None and not 0 <= threshold <= 1:
            raise SettingError(f"the threshold is a probability from 0 to 1, not {threshold}.")
        annotate = partial(
            self._annotate_batch,
            annotators=[
                self.annotator(name) for name in chosen_layers(layers) if name in self.layers
            ],
            preserve=preserve,
            confidence=confidence,
            threshold=threshold,
        )
        copies = (
            sentence.copy() if isinstance(sentence, Sentence) else Sentence(_forms(sentence))
            for sentence in _not_text(sentences)
        )
        return chain.from_iterable(map(annotate, in_batches(copies)))

    def annotator(self, layer: str) -> Annotator:
        annotator = self.annotators[layer]
        if isinstance(annotator, Section):
            annotator = self.annotators[layer] = load_annotator(layer, annotator, self.tag_filter)
        return annotator

    def analyse(self, sentences: Sequence[Sentence], *, preserve: bool = False) -> Tagged:
        """Choose the tags of one batch, and keep what they were chosen from."""
        forms = [sentence.forms for sentence in sentences]
        lattice = self.tag_filter.propose(forms)
        if preserve:
            lattice = lattice.narrowed(self._allowed_tags(sentences, lattice))
        return Tagged(forms, lattice, self.engine.choose(lattice), self.tag_filter, self.engine)

    def _tag_batch(self, sentences: list[list[str]]) -> list[list[str]]:
        lattice = self.tag_filter.propose(sentences)
        return lattice.words.by_sentence(self.tagset.tags, self.engine.choose(lattice))

    def _annotate_batch(
        self,
        sentences: list[Sentence],
        annotators: list[Annotator],
        preserve: bool,
        confidence: bool,
        threshold: float | None,
    ) -> list[Sentence]:
        tagged = self.analyse(sentences, preserve=preserve)
        lattice = tagged.lattice
        columns: dict[str, Sequence[Any]] = {}
        for annotator in annotators:
            columns |= annotator.annotate(tagged)
        columns["tags"] = list(map(self.tagset.tags.__getitem__, tagged.tags.tolist()))
        kept = set(columns) if preserve else ()
        columns["known"] = lattice.known[lattice.words.ids].tolist()
        if confidence or threshold is not None:
            columns |= confidence_columns(
                lattice, self.engine, self.tagset, tagged.tags, confidence, threshold
            )
        spans = pairwise(lattice.words.sentence_starts.tolist())
        for sentence, (start, end) in zip(sentences, spans, strict=True):
            sentence.confidences = sentence.alternatives = None
            for name, column in columns.items():
                values = column[start:end]
                if name in kept:
                    values = self._merged(name, getattr(sentence, name), values)
                setattr(sentence, name, values)
            if self.column == "upos":
                sentence.upos = sentence.tags
        return sentences

    def _allowed_tags(
        self, sentences: Sequence[Sentence], lattice: Lattice
    ) -> Mapping[int, Sequence[int]]:
        """For tokens that have a label, the tags that come closest to it."""
        allowed = {}
        for sentence, start in zip(sentences, lattice.words.sentence_starts.tolist(), strict=False):
            for token, label in enumerate(sentence.tags or (), start):
                if label is not None and (
                    tags := self.tagset.compatible(label)
                    or self.tagset.compatible(class_pattern(word_class(label)))
                ):
                    allowed[token] = tags
        return allowed

    def _merged(self, column: str, given: Sequence[Any] | None, ours: Sequence[Any]) -> list[Any]:
        """Our values where the input has none. A pattern is a constraint and not a tag."""
        return [
            new if old is None or (column == "tags" and self.tagset.is_partial(old)) else old
            for old, new in zip(given or ours, ours, strict=True)
        ]

    def _to_tree(self) -> Tree:
        return {
            "engine_name": self.engine_name,
            "engine": self.engine.to_tree(),
            "tags": self.tagset.tags,
            "filter": self.tag_filter.to_tree(),
            "column": self.column,
            "about": self.about,
            "layers": {
                layer: annotator.tree if isinstance(annotator, Section) else annotator.to_tree()
                for layer, annotator in self.annotators.items()
            },
        }

    @classmethod
    def _from_section(cls, section: Section) -> "Tagger":
        name, tags = section.value("engine_name", str), section.strings("tags")
        section.require(name in ENGINES, "engine_name")
        section.require(0 < len(tags) <= MAX_TAGS and tags == sorted(set(tags)), "tags")
        section.require(all(tag and tag.isprintable() for tag in tags), "tags")
        tag_filter = TagFilter.load(section.child("filter"), Tagset(tags))
        layers = section.child("layers")
        return cls(
            name,
            family_of(name).load(section.child("engine"), tag_filter),
            tag_filter,
            section.value("column", str),
            section.strings("about"),
            {layer: layers.child(layer) for layer in LAYERS if layer in layers},
        )


def chosen_layers(layers: Collection[str] | None) -> list[str]:
    """The layers that were asked for, in their order; all of them for None."""
    if layers is None:
        return list(LAYERS)
    names = {layers} if isinstance(layers, str) else set(layers)
    if unknown := names - set(LAYERS):
        raise SettingError(f"unknown layer {min(unknown)!r}. The layers are: {', '.join(LAYERS)}.")
    return [layer for layer in LAYERS if layer in names]


def _not_text(sentences: Any) -> Any:
    if isinstance(sentences, str):
        raise TypeError("expected tokens, not a str. For raw text, use annotate.")
    return sentences


def _forms(tokens: Iterable[str] | Sentence) -> list[str]:
    if type(tokens) is list:
        return tokens
    return tokens.forms if isinstance(tokens, Sentence) else list(_not_text(tokens))
