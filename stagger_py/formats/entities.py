"""Bring the ways of marking names to IOB2."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from stagger_py.sentence import Sentence

OUTSIDE = ("O", "0", "o", "_", "-", "")
_TOKENS_TO_JUDGE_BY = 10_000
PREFIXED = re.compile(r"[BILUES]-.+")


def as_iob2(labels: Iterable[str]) -> list[str]:
    """From IOB1, IOB2, BILOU or BIOES, or from bare types, where each run is one name."""
    result = []
    open_type = None
    for label in labels:
        if label in OUTSIDE:
            result.append("O")
            open_type = None
            continue
        prefix, kind = (label[0], label[2:]) if PREFIXED.match(label) else ("I", label)
        result.append(f"{'I' if prefix in 'ILE' and kind == open_type else 'B'}-{kind}")
        open_type = kind if prefix in "BI" else None
    return result


def with_outside_labels(sentences: Iterator[Sentence]) -> Iterator[Sentence]:
    """For formats that mark only names: if a file has any, its other words are outside them."""
    held = []
    tokens = 0
    has_names = False
    for sentence in sentences:
        held.append(sentence)
        tokens += len(sentence)
        has_names = sentence.entities is not None
        if has_names or tokens >= _TOKENS_TO_JUDGE_BY:
            break
    for sentence in chain(held, sentences):
        if sentence.entities is not None:
            has_names = True
        elif has_names:
            sentence.entities = ["O"] * len(sentence)
        yield sentence
