"""Build the scanner from the word lists in `lexicons/`."""

import re
from collections.abc import Iterator
from functools import lru_cache

from stagger_py.resources import table
from stagger_py.sentence import TokenType
from stagger_py.tokenizer.scanner import Scanner
from stagger_py.tokenizer.trie import Trie

# The numbers are those of scanner.pxd.
ABBREVIATION_KINDS = {
    "leading": 1,
    "title": 2,
    "trailing": 3,
    "unit": 4,
    "numbered": 5,
    "undotted": 6,
}
SENTENCE_WORD_KINDS = {"starters": 1, "speech-verbs": 2, "conjunctions": 3, "weak-starters": 4}
SYMBOL_KINDS = {"emoticons": TokenType.EMOTICON, "signs": TokenType.SYMBOL}


@lru_cache(maxsize=8)
def scanner_for(extra_abbreviations: tuple[str, ...]) -> Scanner:
    abbreviations = _abbreviations(extra_abbreviations)
    return Scanner(
        Trie(dict(_spellings(abbreviations)) | abbreviations, ignore_case=True),
        Trie(_read("emoticons.txt", dict(SYMBOL_KINDS)), ignore_case=False),
        Trie(_read("domains.txt", {"domains": 1, "files": 1}), ignore_case=False),
        Trie(_read("sentence-words.txt", SENTENCE_WORD_KINDS), ignore_case=True),
    )


@lru_cache(maxsize=8)
def abbreviated_words(extra_abbreviations: tuple[str, ...]) -> frozenset[str]:
    """Every run of letters in any abbreviation."""
    return frozenset(re.findall(r"\w+", " ".join(_abbreviations(extra_abbreviations))))


def _abbreviations(extra_abbreviations: tuple[str, ...]) -> dict[str, int]:
    listed = _read("abbreviations.txt", ABBREVIATION_KINDS)
    abbreviations = {entry.replace("_", " "): kind for entry, kind in listed.items()}
    for entry in extra_abbreviations:
        abbreviations[entry] = ABBREVIATION_KINDS["title" if entry.endswith(".") else "undotted"]
    return abbreviations


def _read(name: str, kinds: dict[str, int]) -> dict[str, int]:
    """Entries stand several to a line, under a heading that gives their kind."""
    entries: dict[str, int] = {}
    kind = 0
    for line in table(name):
        if line.strip("[]") in kinds:
            kind = kinds[line.strip("[]")]
        else:
            entries.update(dict.fromkeys(line.split(), kind))
    return entries


def _spellings(abbreviations: dict[str, int]) -> Iterator[tuple[str, int]]:
    """People also write "t.ex." as "t.ex" and "t. ex."."""
    for entry, kind in abbreviations.items():
        if entry.endswith(".") and "." in (stem := entry[:-1]):
            yield stem, ABBREVIATION_KINDS["undotted"]
            # "i. o." could be the end of one sentence and the start of the next.
            if not stem.startswith(("i.", "å.", "ö.")):
                yield stem.replace(".", ". ") + ".", kind
