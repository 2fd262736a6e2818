"""Stretched and informal spellings, and the standard ones that they stand for."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from stagger_py.lexicon.corpus import Corpus
from stagger_py.resources import table
from stagger_py.tagset import Tagset, word_class

_STRETCH = re.compile(r"([^\W\d])\1{2,}|([^\W\d])\2$")
_MAX_STRETCHES = 3
# Of the words that could be informal in an informal sentence, this share is.
_INFORMAL_SHARE = 0.6


def unstretched(key: str) -> Iterator[str]:
    """`såååå` as `så` and `såå`: each run of a letter as one or two, the shortest first."""
    pieces = _STRETCH.split(key, _MAX_STRETCHES)
    letters = [a or b for a, b in zip(pieces[1::3], pieces[2::3], strict=True)]
    for runs in product(*((letter, letter * 2) for letter in letters)):
        yield "".join(text + run for text, run in zip(pieces[::3], (*runs, ""), strict=True))


def standard_spellings() -> dict[str, str]:
    """For the informal spellings that can mean only one word."""
    return {row[0]: row[1] for row in _rows() if len(row) == 2}


def informal_tags(tagset: Tagset) -> dict[str, set[int]]:
    """The tags of the ambiguous ones."""
    tags: dict[str, set[int]] = {}
    for informal, _, tag in _ambiguous(tagset):
        tags.setdefault(informal, set()).add(tag)
    return tags


def informal_copy(corpus: Corpus, random: "np.random.Generator") -> Corpus:
    """The corpus with ambiguous informal spellings in place of many standard ones."""
    options: dict[str, list[tuple[str, int]]] = {}
    for informal, standard, tag in _ambiguous(corpus.tagset):
        options.setdefault(standard, []).append((informal, tag))
    allowed = corpus.label_sets.as_matrix(len(corpus.tagset))
    labels = iter(corpus.labels.tolist())

    def respelled(form: str, label: int) -> str:
        if form.lower() not in options or random.random() > _INFORMAL_SHARE:
            return form
        fitting = [informal for informal, tag in options[form.lower()] if allowed[label, tag]]
        if not fitting:
            return form
        informal = fitting[random.integers(len(fitting))]
        return informal.capitalize() if form[0].isupper() else informal

    sentences = [[respelled(form, next(labels)) for form in forms] for forms in corpus.sentences]
    return replace(corpus, sentences=sentences)


def _rows() -> list[list[str]]:
    return [row.split("\t") for row in table("informal-spellings.tsv")]


def _ambiguous(tagset: Tagset) -> Iterator[tuple[str, str, int]]:
    for informal, standard, tag in (row for row in _rows() if len(row) == 3):
        index = tagset.index.get(tag, tagset.index.get(word_class(tag)))
        if index is not None:
            yield informal, standard, index
