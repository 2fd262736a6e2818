"""Propose candidate tags for each token (Östling 2013, section 3.3)."""

import logging
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from stagger_py.arrays import BoolArray, IntArray, ints
from stagger_py.lexicon import spelling
from stagger_py.lexicon._kernels import stretched
from stagger_py.lexicon.corpus import Corpus
from stagger_py.lexicon.lattice import Lattice
from stagger_py.lexicon.open_tags import name_tags, open_tags
from stagger_py.lexicon.store import Lexicon
from stagger_py.lexicon.tag_sets import TagSets
from stagger_py.lexicon.vocabulary import Vocabulary, VocabularyCounter
from stagger_py.lexicon.words import Capitals, Words
from stagger_py.model_file import Section, Tree
from stagger_py.sentence import TokenType
from stagger_py.tagset import Tagset, suc_classes, word_class

SHORTEST_HEAD = 3


@dataclass(frozen=True)
class FilterSettings:
    # A word that is not in the lexicon and has fewer full labels than this gets the open tags.
    open_below: int = 1
    # Every tag is open, for engines that choose the open classes themselves.
    all_open: bool = False
    # A word with a capital may be a name, whatever else it is.
    names: bool = False
    # Stretched and informal spellings are looked up as standard ones.
    respell: bool = False


@dataclass(frozen=True, eq=False)
class TagFilter:
    tagset: Tagset
    settings: FilterSettings
    vocabulary: Vocabulary
    lexicon: Lexicon
    # A row for each token type.
    open_tags: TagSets
    # One row.
    name_tags: TagSets
    # Informal spellings, and the standard ones that they are looked up as.
    respellings: dict[str, str]
    # Its words get its tags and no others.
    user_lexicon: Lexicon | None = None

    @classmethod
    def train(
        cls,
        corpus: Corpus,
        lexicon: Lexicon,
        settings: FilterSettings,
        earlier: "TagFilter | None" = None,
    ) -> "TagFilter":
        """With `earlier`, the corpus's words are added to that filter's."""
        counter = _counter(corpus, settings, earlier)
        lexicon_tags = _tags_of_entries(lexicon, corpus.tagset)
        vocabulary = counter.count(lexicon_tags.take(lexicon.entries.get_all(counter.keys)))
        if earlier:
            return replace(earlier, vocabulary=vocabulary, lexicon=lexicon)
        guesses = open_tags(corpus, lexicon_tags.tags, all_open=settings.all_open)
        names = TagSets.of([name_tags(corpus) if settings.names else []])
        respellings = _respellings(corpus.tagset, settings)
        return cls(corpus.tagset, settings, vocabulary, lexicon, guesses, names, respellings)

    @classmethod
    def load(cls, section: Section, tagset: Tagset) -> "TagFilter":
        stored = section.child("settings")
        defaults = asdict(FilterSettings())
        guesses = TagSets.load(section.child("open_tags"), len(tagset), len(TokenType))
        section.require(guesses.sizes[:-1].all(), "open_tags")
        section.require(0 < stored.value("open_below", int) < 2**31, "open_below")
        return cls(
            tagset,
            FilterSettings(**{k: stored.value(k, type(v)) for k, v in defaults.items()}),
            Vocabulary.load(section.child("vocabulary"), len(tagset)),
            Lexicon.load(section.child("lexicon")),
            guesses,
            TagSets.load(section.child("name_tags"), len(tagset), 1),
            dict(zip(section.strings("informal"), section.strings("standard"), strict=False)),
            Lexicon.load(section.child("user_lexicon")) if "user_lexicon" in section else None,
        )

    def to_tree(self) -> Tree:
        return {
            "settings": asdict(self.settings),
            "vocabulary": self.vocabulary.to_tree(),
            "lexicon": self.lexicon.to_tree(),
            "open_tags": self.open_tags.to_tree(),
            "name_tags": self.name_tags.to_tree(),
            "informal": list(self.respellings),
            "standard": list(self.respellings.values()),
            "user_lexicon": self.user_lexicon and self.user_lexicon.to_tree(),
        }

    @cached_property
    def lexicon_tags(self) -> TagSets:
        """A row for each entry of the lexicon."""
        return _tags_of_entries(self.lexicon, self.tagset)

    @cached_property
    def likeliest_lexicon_tags(self) -> IntArray:
        """Of each entry's tags, the one that most training words have; -1 for entry -1."""
        words_with = np.bincount(self.vocabulary.usual_tags + 1, minlength=len(self.tagset) + 1)
        return self.lexicon_tags.best(words_with[self.lexicon_tags.tags + 1] + 1)

    @cached_property
    def user_tags(self) -> TagSets:
        return _tags_of_entries(self.user_lexicon or Lexicon.of(), self.tagset)

    def propose(self, sentences: list[list[str]], *, open_up_to: int = -1) -> Lattice:
        """Words with at most `open_up_to` full labels get the open tags, lexicon or not."""
        words = Words.of(sentences)
        keys = list(map(self.respellings.get, words.keys, words.keys))
        rows, entries = self._look_up(keys)
        if self.settings.respell:
            may_be_name = (words.capitals == Capitals.CAPITALISED) & ~words.initial
            self._unstretch(keys, rows, entries, (words.types == TokenType.LATIN) & ~may_be_name)
        head_starts, heads = self._compound_heads(keys, np.flatnonzero(entries < 0))
        counts = self.vocabulary.counts[rows]
        guessed = ((entries < 0) & (counts < self.settings.open_below)) | (counts <= open_up_to)
        # What a partial label suggests for an emoticon is less sure than its type.
        sure = guessed & (counts == 0) & (self.open_tags.sizes[words.types] == 1)
        candidates = (
            self.vocabulary.tags.take(np.where(sure, -1, rows))
            .union(self.lexicon_tags, entries)
            .union(self.open_tags, np.where(guessed, words.types.astype(np.int32), -1))
            .union(self.name_tags, _row_zero_where(words.capitalised & ~words.caseless))
        )
        user_entries = np.full(len(words), -1, np.int32)
        if self.user_lexicon:
            user_entries = _entries_with_tags(self.user_lexicon, self.user_tags, words.keys)
            kept = np.where(user_entries < 0, np.arange(len(words), dtype=np.int32), -1)
            candidates = candidates.take(kept).union(self.user_tags, user_entries)
        known = (rows >= 0) | (entries >= 0) | (user_entries >= 0)
        return Lattice(
            words,
            keys,
            rows,
            entries,
            user_entries,
            heads,
            head_starts,
            known,
            guessed & (user_entries < 0),
            candidates,
            words.ids,
        )

    def jackknife(
        self, corpus: Corpus, folds: IntArray, earlier: "TagFilter | None" = None
    ) -> Iterator[tuple[BoolArray, "TagFilter"]]:
        """Yield which sentences each fold has, and the filter as it would be without them.

        A learner that sees its corpus through these meets as many unknown words and missing tags
        as it will in new text. `folds` gives the fold of each sentence.
        """
        counter = _counter(corpus, self.settings, earlier)
        lexicon_tags = self.lexicon_tags.take(self.lexicon.entries.get_all(counter.keys))
        token_folds = np.repeat(folds, np.diff(corpus.sentence_starts))
        for fold in np.unique(folds):
            vocabulary = counter.count(lexicon_tags, token_folds != fold)
            yield folds == fold, replace(self, vocabulary=vocabulary)

    def _look_up(self, keys: list[str]) -> tuple[IntArray, IntArray]:
        rows = self.vocabulary.rows.get_all(keys)
        rows[self.vocabulary.tags.sizes[rows] == 0] = -1
        return rows, _entries_with_tags(self.lexicon, self.lexicon_tags, keys)

    def _unstretch(
        self, keys: list[str], rows: IntArray, entries: IntArray, is_word: BoolArray
    ) -> None:
        """Give unknown words with stretched letters the key, row and entry of a known one."""
        unsure = (self.vocabulary.counts[rows] == 0) & (entries < 0)
        trials = [
            (word, self.respellings.get(plain, plain))
            for word in stretched(keys, np.flatnonzero(unsure & is_word))
            for plain in spelling.unstretched(keys[word])
        ]
        if not trials:
            return
        other_rows, other_entries = self._look_up([key for _, key in trials])
        support = 2 * self.vocabulary.counts[other_rows] + (other_entries >= 0)
        # The best supported comes last, and so stays.
        for trial in np.argsort(-support, kind="stable")[: np.count_nonzero(support)][
            ::-1
        ].tolist():
            word, keys[word] = trials[trial]
            rows[word], entries[word] = other_rows[trial], other_entries[trial]

    def _compound_heads(
        self, keys: list[str], wanted: NDArray[np.intp]
    ) -> tuple[IntArray, IntArray]:
        starts, heads = np.full((2, len(keys)), -1, np.int32)
        starts[wanted], heads[wanted] = self.lexicon.entries.last_parts(
            list(map(keys.__getitem__, wanted.tolist())), SHORTEST_HEAD
        )
        heads[self.lexicon_tags.sizes[heads] == 0] = -1
        return starts, heads


def tag_indices(lexicon: Lexicon, tagset: Tagset) -> IntArray:
    """The tagset's index for each of the lexicon's tags, or -1 if it has none."""
    if set(tagset) <= suc_classes():
        return ints(tagset.index.get(word_class(tag), -1) for tag in lexicon.tags)
    return ints(tagset.index.get(tag, -1) for tag in lexicon.tags)


def warn_of_skipped_tags(lexicon: Lexicon, tagset: Tagset) -> None:
    skipped = [lexicon.tags[i] for i in np.flatnonzero(tag_indices(lexicon, tagset) < 0)]
    if skipped:
        logging.getLogger(__name__).warning(
            "skipped %d of the lexicon's %d tags, which are not in the tagset: %s%s",
            len(skipped),
            len(lexicon.tags),
            ", ".join(skipped[:3]),
            ", ..." if len(skipped) > 3 else "",
        )


def _respellings(tagset: Tagset, settings: FilterSettings) -> dict[str, str]:
    return spelling.standard_spellings() if settings.respell and tagset.is_suc else {}


def _counter(
    corpus: Corpus, settings: FilterSettings, earlier: TagFilter | None
) -> VocabularyCounter:
    start = earlier.vocabulary if earlier else None
    standard = earlier.respellings if earlier else _respellings(corpus.tagset, settings)
    if standard and not earlier:
        start = Vocabulary.suggesting(spelling.informal_tags(corpus.tagset))
    return VocabularyCounter(corpus, [standard.get(key, key) for key in corpus.words.keys], start)


def _tags_of_entries(lexicon: Lexicon, tagset: Tagset) -> TagSets:
    tags = tag_indices(lexicon, tagset)[lexicon.reading_tags]
    entries = lexicon.entry_of_readings
    return TagSets.from_pairs(entries[tags >= 0], tags[tags >= 0], lexicon.entry_count)


def _entries_with_tags(lexicon: Lexicon, tags: TagSets, keys: list[str]) -> IntArray:
    entries = lexicon.entries.get_all(keys)
    entries[tags.sizes[entries] == 0] = -1
    return entries


def _row_zero_where(flags: BoolArray) -> IntArray:
    return flags.astype(np.int32) - 1
