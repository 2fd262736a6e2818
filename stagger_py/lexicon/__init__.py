"""What is known about words, and the candidate tags that follow from it."""

from stagger_py.lexicon.corpus import Corpus
from stagger_py.lexicon.lattice import Lattice
from stagger_py.lexicon.store import Lexicon
from stagger_py.lexicon.tag_filter import FilterSettings, TagFilter
from stagger_py.lexicon.tag_sets import TagSets
from stagger_py.lexicon.word_map import WordMap
from stagger_py.lexicon.words import Capitals, Place, Words, key_of

__all__ = [
    "Capitals",
    "Corpus",
    "FilterSettings",
    "Lattice",
    "Lexicon",
    "Place",
    "TagFilter",
    "TagSets",
    "WordMap",
    "Words",
    "key_of",
]
