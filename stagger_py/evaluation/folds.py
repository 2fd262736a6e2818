"""Divide a corpus by document into training, development and test parts."""

import re
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import NamedTuple

from stagger_py.errors import InputError, SettingError
from stagger_py.sentence import Sentence

SUC3_TEST = ("aa05", "aa09", "ba07", "ea10", "ea12", "ja06", "kk14", "kk44", "kl07", "kn08")
SUC3_DEV = ("aa11", "ae06", "bb07", "ec16", "fh10", "ha02", "hf01", "jg02", "kk21", "kl06")
# One in this many documents of the fold before the test fold is for development.
DEV_STRIDE = 5

# The file aa01 holds the texts aa01a, aa01b..., whose tokens have ids like aa01a-001:7.
_SUC_NAME = re.compile(r"([a-z]{2}[0-9]{2})[a-z]?(?![a-z0-9])", re.IGNORECASE)


class Split(NamedTuple):
    train: list[Sentence]
    dev: list[Sentence]
    test: list[Sentence]


class Folds:
    """The folds of Östling (2013), section 5.1, numbered from 0."""

    def __init__(self, sentences: Iterable[Sentence], count: int = 10) -> None:
        self.sentences = list(sentences)
        self.count = count
        if count < 2:
            raise SettingError(f"cross-validation needs at least 2 folds, not {count}.")
        if len(self.sentences) < count:
            raise InputError(
                f"{count} folds need at least {count} sentences, and the corpus has "
                f"{len(self.sentences)}. Give more text, or fewer --folds."
            )
        names, self.unit = _documents(self.sentences)
        rank_of = {name: rank for rank, name in enumerate(sorted(set(names)))}
        if len(rank_of) >= count:
            self._ranks = [rank_of[name] for name in names]
            self.description = f"{count} folds of {len(rank_of):,} {self.unit}"
        else:
            self._ranks = _ranks_in_blocks(len(names), count)
            found = f"only {len(rank_of)} {self.unit}" if len(rank_of) > 1 else "no documents"
            self.unit = "contiguous blocks"
            self.description = f"{count} folds of {self.unit}, as the corpus has {found}"

    def split(self, fold: int) -> Split:
        if not 0 <= fold < self.count:
            raise SettingError(f"there is no fold {fold}. The folds are 0 to {self.count - 1}.")
        parts = Split([], [], [])
        for sentence, rank in zip(self.sentences, self._ranks, strict=True):
            if rank % self.count == fold:
                parts.test.append(sentence)
            elif (rank + 1) % self.count == fold and rank // self.count % DEV_STRIDE == 0:
                parts.dev.append(sentence)
            else:
                parts.train.append(sentence)
        # Two folds of two documents would leave nothing to train on.
        return parts if parts.train else Split(parts.dev, [], parts.test)


def suc3_split(sentences: Iterable[Sentence]) -> Split:
    """SUC 3's fixed split: ten files for testing, ten for development, the rest for training."""
    parts = Split([], [], [])
    part_of = dict.fromkeys(SUC3_TEST, parts.test) | dict.fromkeys(SUC3_DEV, parts.dev)
    for sentence in sentences:
        name = _suc_file(sentence)
        if name is None:
            raise InputError(
                "SUC 3's split needs a SUC name, such as aa01, in the token ids, the document "
                "id or the file name, and this sentence has none. For other corpora, use --fold.",
                sentence.source,
                sentence.line,
            )
        part_of.get(name, parts.train).append(sentence)
    return parts


def _suc_file(sentence: Sentence) -> str | None:
    token_id = sentence.token_ids[0] if sentence.token_ids else None
    for name in (token_id, sentence.document, sentence.id, PurePath(sentence.source or "").name):
        if name and (match := _SUC_NAME.match(name)):
            return match[1].lower()
    return None


def _documents(sentences: Sequence[Sentence]) -> tuple[list[str], str]:
    """The name of each sentence's document, and what kind of thing those are."""
    suc_files = [name for sentence in sentences if (name := _suc_file(sentence))]
    if len(suc_files) == len(sentences) and len(set(suc_files)) > 1:
        return suc_files, "SUC files"
    unit = "documents" if any(sentence.document for sentence in sentences) else "files"
    return [sentence.document or sentence.source or "" for sentence in sentences], unit


def _ranks_in_blocks(sentences: int, folds: int) -> list[int]:
    """Ranks by which each fold tests on one block and develops on a fifth of the one before."""
    pieces = (index * folds * DEV_STRIDE // sentences for index in range(sentences))
    return [piece % DEV_STRIDE * folds + piece // DEV_STRIDE for piece in pieces]
