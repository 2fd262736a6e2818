"""Lemmas from form and tag: by training data, lexicon, last compound part or ending."""

from dataclasses import dataclass

import numpy as np

from stagger_py.annotators.protocol import Tagged, is_one_cell, items_of, marked, picked
from stagger_py.arrays import BoolArray, ByteArray, IntArray, ranges
from stagger_py.lexicon import Capitals, Lexicon, TagFilter, WordMap, Words
from stagger_py.lexicon.store import LONGEST_WORD
from stagger_py.lexicon.tag_filter import tag_indices
from stagger_py.model_file import Section, Tree
from stagger_py.sentence import TokenType
from stagger_py.tagset import Tagset

LONGEST_ENDING = 7
# A capital where any word would have one, a capital by choice, all capitals, and as in EU-land.
CASINGS = 4


@dataclass(frozen=True, eq=False)
class Lemmatizer:
    # The rule for each training word and for each telling ending, marked with a tag.
    of_words: WordMap
    of_endings: WordMap
    # A rule drops so many letters and adds some. Rule 0 changes nothing.
    cuts: IntArray
    additions: list[str]
    # For each tag, the lexicon's tag to try first: an adverb may have its adjective's lemma.
    lenders: IntArray
    # For each tag and casing, whether the lemma keeps the word's capitals.
    keeps_capitals: ByteArray

    def to_tree(self) -> Tree:
        return {**vars(self), "of_words": self.of_words.cells, "of_endings": self.of_endings.cells}

    def word_rules(self) -> dict[str, tuple[int, str]]:
        words = items_of(self.of_words)
        return {word: (int(self.cuts[rule]), self.additions[rule]) for word, rule in words}

    def annotate(self, tagged: Tagged) -> dict[str, list[str]]:
        pairs, words = tagged.pairs, tagged.lattice.words
        lemmas = self._by_rules(tagged)
        casings = casings_of(words)[pairs.words]
        keeps = (casings >= 0) & (self.keeps_capitals[pairs.tags, casings] > 0)
        for pair, word in _with_words(keeps, pairs.words):
            respelled = pairs.keys[pair] != words.keys[word]
            form = words.forms[word]
            lemmas[pair] = form if respelled else _with_capitals(lemmas[pair], form)
        for pair, word in _with_words(words.types[pairs.words] >= TokenType.URL, pairs.words):
            lemmas[pair] = words.forms[word]
        if own := tagged.tag_filter.user_lexicon:
            entries = tagged.lattice.user_entries[pairs.words]
            found = Readings(own, tagged.tag_filter.tagset).find(entries, pairs.tags)
            for pair, word in _with_words(found >= 0, pairs.words):
                lemmas[pair] = own.lemma(words.keys[word], found[pair]) or lemmas[pair]
        return {"lemmas": np.array(lemmas, object)[pairs.ids].tolist()}

    def _sources(self, tagged: Tagged) -> tuple[IntArray, IntArray]:
        """For each pair, one of our rules or else a reading of the lexicon; the other is -1."""
        pairs, lattice, lexicon = tagged.pairs, tagged.lattice, tagged.tag_filter.lexicon
        rules = self.of_words.get_all(pairs.marked)
        rules[(rules < 0) & (lattice.words.types[pairs.words] >= TokenType.SENTENCE_FINAL)] = 0

        entries = lattice.lexicon_entries[pairs.words]
        listed = np.where(entries >= 0, entries, lattice.head_entries[pairs.words])
        readings = Readings(lexicon, tagged.tag_filter.tagset)
        found = np.full(len(rules), -1, np.int32)
        for tags in (self.lenders[pairs.tags], pairs.tags):
            rest = np.flatnonzero((rules < 0) & (found < 0))
            found[rest] = readings.find(listed[rest], tags[rest])

        rest = np.flatnonzero((rules < 0) & (found < 0))
        rules[rest] = self._by_endings(picked(pairs.keys, rest), pairs.tags[rest])
        return rules, found

    def _by_rules(self, tagged: Tagged) -> list[str]:
        pairs, lexicon = tagged.pairs, tagged.tag_filter.lexicon
        rules, found = self._sources(tagged)
        cuts, additions = self.cuts[rules], np.array(self.additions, object)[rules]
        read = np.flatnonzero(found >= 0)
        cuts[read] = lexicon.reading_cuts[found[read]]
        # CoNLL-U allows no space in a lemma that the word lacks: t.ex. is till_exempel.
        endings, places = np.unique(lexicon.reading_endings[found[read]], return_inverse=True)
        joined = [ending.replace(" ", "_") for ending in picked(lexicon.endings, endings)]
        additions[read] = np.array(joined, object)[places]
        lemmas = pairs.keys.copy()
        changed = np.flatnonzero((cuts > 0) | (additions != ""))
        for pair, cut, addition in zip(
            changed.tolist(), cuts[changed].tolist(), additions[changed], strict=True
        ):
            key = lemmas[pair]
            lemmas[pair] = key[: -cut or None] + addition or key
        is_whole_word = tagged.lattice.lexicon_entries[pairs.words[read]] >= 0
        capitals = (lexicon.reading_capitals[found[read]] > 0) & is_whole_word
        for pair in read[capitals].tolist():
            lemmas[pair] = lemmas[pair][:1].upper() + lemmas[pair][1:]
        return lemmas

    def _by_endings(self, keys: list[str], tags: IntArray) -> IntArray:
        """The rule of each word's longest known ending that leaves a stem."""
        rules = np.zeros(len(keys), np.int32)
        going_on = np.arange(len(keys), dtype=np.int32)
        lengths = np.fromiter(map(len, keys), np.int32)
        for length in range(LONGEST_ENDING + 1):
            going_on = going_on[lengths[going_on] > length]
            endings = [key[len(key) - length :] for key in picked(keys, going_on)]
            found = self.of_endings.get_all(marked(tags[going_on], endings))
            going_on = going_on[found >= 0]
            rules[going_on] = found[found >= 0]
        return rules


class Readings:
    """Finds a lexicon's readings by the tags of a tagset."""

    def __init__(self, lexicon: Lexicon, tagset: Tagset) -> None:
        self._lexicon = lexicon
        self._tags = tag_indices(lexicon, tagset)

    def of(self, entries: IntArray) -> tuple[IntArray, IntArray, IntArray]:
        """For each reading that gives a lemma: its place in `entries`, its number and its tag."""
        lexicon = self._lexicon
        starts = lexicon.offsets[np.maximum(entries, 0)]
        sizes = lexicon.offsets[entries + 1] - starts
        readings = ranges(starts, sizes)
        owners = np.repeat(np.arange(len(entries), dtype=np.int32), sizes)
        tags = self._tags[lexicon.reading_tags[readings]]
        useful = (lexicon.reading_cuts[readings] >= 0) & (tags >= 0)
        return owners[useful], readings[useful], tags[useful]

    def find(self, entries: IntArray, tags: IntArray) -> IntArray:
        """Each entry's first reading with its tag, or -1."""
        owners, readings, reading_tags = self.of(entries)
        fitting = np.flatnonzero(reading_tags == tags[owners])
        first = fitting[np.diff(owners[fitting], prepend=-1) > 0]
        found = np.full(len(entries), -1, np.int32)
        found[owners[first]] = readings[first]
        return found


def casings_of(words: Words) -> IntArray:
    """Each word's column of `keeps_capitals`, or -1 if it has no capitals."""
    casings = np.maximum(words.capitals.astype(np.int32) - Capitals.LOWER, 0)
    casings[words.caseless | (words.initial & (words.capitals == Capitals.CAPITALISED))] = 0
    capitalised = np.flatnonzero(words.capitals == Capitals.CAPITALISED)
    mixed = [form[1:2].isupper() for form in picked(words.forms, capitalised)]
    casings[capitalised[np.array(mixed, np.bool_)]] = CASINGS - 1
    return np.where(words.capitals > Capitals.LOWER, casings, -1)


def shared_length(first: str, second: str) -> int:
    """The length of the beginning that two words have in common."""
    length = min(len(first), len(second))
    if first[:length] == second[:length]:
        return length
    return next(i for i in range(length) if first[i] != second[i])


def _with_capitals(lemma: str, form: str) -> str:
    key = form.lower()
    if lemma.lower() == key:
        return form
    if len(key) != len(form):
        # İ is two characters in lower case, so only the end of the word can be counted on.
        cut = len(key) - shared_length(key, lemma)
        return form[: -cut or None] + lemma[len(key) - cut :] or form
    shared = shared_length(key, lemma.lower())
    return form[:shared] + lemma[shared:]


def _with_words(chosen: BoolArray, words: IntArray) -> "zip[tuple[int, int]]":
    return zip(np.flatnonzero(chosen).tolist(), words[chosen].tolist(), strict=True)


def load(section: Section, tag_filter: TagFilter) -> Lemmatizer:
    additions, tag_count = section.strings("additions"), len(tag_filter.tagset)
    section.require(additions and is_one_cell("".join(additions)), "additions")
    return Lemmatizer(
        WordMap.load(section, "of_words", len(additions)),
        WordMap.load(section, "of_endings", len(additions)),
        section.array("cuts", np.int32, (len(additions),), within=(0, LONGEST_WORD + 1)),
        additions,
        section.array("lenders", np.int32, (tag_count,), within=(0, tag_count)),
        section.array("keeps_capitals", np.uint8, (tag_count, CASINGS)),
    )
