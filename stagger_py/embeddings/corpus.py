"""Raw text as word numbers in a temporary file, to be read many times in little memory."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO

import numpy as np

from stagger_py.arrays import FloatArray, IntArray, ints
from stagger_py.errors import InputError
from stagger_py.lexicon import key_of
from stagger_py.progress import SILENT, Progress
from stagger_py.sentence import Sentence, in_batches

# How far a context reaches to each side. So many boundary marks stand between two sentences.
REACH = 2
# A word that first turns up after this many others is too rare to need a vector.
MAX_TYPES = 4_000_000
_BOUNDARY, _OVERFLOW = 0, 1
_TOKEN_BYTES = np.dtype(np.int32).itemsize


class Corpus:
    """The vocabulary is `words`, commonest first, and a token is an index into it.

    Two more numbers follow the vocabulary: `rare` for any other word, and `boundary`.
    """

    def __init__(
        self, spool: IO[bytes], words: list[str], counts: FloatArray, numbers: IntArray
    ) -> None:
        self.words = words
        self.counts = counts
        self.rare = len(words)
        self.boundary = len(words) + 1
        self.length = spool.tell() // _TOKEN_BYTES
        self._spool = spool
        self._numbers = numbers

    def windows(self, start: int, count: int) -> IntArray:
        """A row for each vocabulary word among `count` tokens: the word amid its context."""
        self._spool.seek(start * _TOKEN_BYTES)
        stretch = np.frombuffer(self._spool.read((count + 2 * REACH) * _TOKEN_BYTES), np.int32)
        if len(stretch) <= 2 * REACH:
            return np.empty((0, 2 * REACH + 1), np.int32)
        windows = np.lib.stride_tricks.sliding_window_view(self._numbers[stretch], 2 * REACH + 1)
        return np.ascontiguousarray(windows[windows[:, REACH] < self.rare])


class _FormNumbers(dict[str, int]):
    """Numbers words as they turn up, and lower-cases each distinct form only once."""

    def __init__(self) -> None:
        self.words: dict[str, int] = {}

    def __missing__(self, form: str) -> int:
        word = key_of(form)
        if len(self) >= MAX_TYPES:
            return self.words.get(word, _OVERFLOW)
        self[form] = self.words.setdefault(word, _OVERFLOW + 1 + len(self.words))
        return self[form]


@contextmanager
def spooled_corpus(
    sentences: Iterable[Sentence | Sequence[str]],
    min_count: int,
    max_words: int,
    progress: Progress = SILENT,
) -> Iterator[Corpus]:
    numbers = _FormNumbers()
    counts = np.zeros(MAX_TYPES + _OVERFLOW + 1)
    gap = [_BOUNDARY] * REACH
    with tempfile.TemporaryFile() as spool:
        spool.write(ints(gap).tobytes())
        for batch in in_batches(sentences):
            tokens: list[int] = []
            for sentence in batch:
                if isinstance(sentence, str):
                    raise TypeError(
                        "expected lists of tokens, not strings. Use stagger_py.read(path) for a "
                        "file, or Tokenizer().sentences(text) for raw text."
                    )
                forms = sentence.forms if isinstance(sentence, Sentence) else sentence
                tokens += map(numbers.__getitem__, forms)
                tokens += gap
            array = ints(tokens)
            np.add.at(counts, array, 1.0)
            spool.write(array.tobytes())
            progress.update("Reading text", spool.tell() // _TOKEN_BYTES, None)

        frequent = [word for word, at in numbers.words.items() if counts[at] >= min_count]
        words = sorted(frequent, key=lambda word: -counts[numbers.words[word]])[:max_words]
        if len(words) < 2:
            raise InputError(
                f"the text has too few words that occur at least {min_count} times. "
                "Give more text, or a lower --min-count."
            )
        kept = ints(numbers.words[word] for word in words)
        renumbered = np.full(len(numbers.words) + _OVERFLOW + 1, len(words), np.int32)
        renumbered[kept] = np.arange(len(words))
        renumbered[_BOUNDARY] = len(words) + 1
        total = counts[_OVERFLOW:].sum()
        progress.report(f"{total:,.0f} tokens; {len(words):,} words get a vector")
        yield Corpus(spool, words, counts[kept], renumbered)
