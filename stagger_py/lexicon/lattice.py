"""What an engine chooses from: words, what is known about them, and each token's candidates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from stagger_py.arrays import BoolArray, IntArray
from stagger_py.lexicon.tag_sets import TagSets
from stagger_py.lexicon.words import Words


@dataclass(frozen=True, eq=False)
class Lattice:
    words: Words

    # One element for each word, -1 where there is none.
    # The key that was looked up: the word's own, or a respelling of it.
    keys: list[str]
    vocabulary_rows: IntArray
    lexicon_entries: IntArray
    user_entries: IntArray
    # For a word that the lexicon lacks: its last compound part's entry, and where that starts.
    head_entries: IntArray
    head_starts: IntArray
    known: BoolArray
    # Whether the word was given the open tags.
    guessed: BoolArray

    # From the filter, row w has the candidates of word w; narrowed tokens get later rows.
    candidates: TagSets
    # Each token's row of `candidates`, which is never empty. Only tokens of one word share a row.
    candidate_rows: IntArray

    @property
    def token_count(self) -> int:
        return len(self.candidate_rows)

    def token_candidates(self) -> TagSets:
        """One row for each token."""
        return self.candidates.take(self.candidate_rows)

    def with_token_candidates(self, candidates: TagSets) -> "Lattice":
        """The same words, with a row of candidates for each token."""
        rows = np.arange(len(candidates), dtype=np.int32)
        return replace(self, candidates=candidates, candidate_rows=rows)

    def with_candidates(self, of_tokens: Mapping[int, Sequence[int]]) -> "Lattice":
        """The same lattice, with other candidates for some tokens."""
        rows = self.candidate_rows.copy()
        added: dict[tuple[int, tuple[int, ...]], int] = {}
        for token, tags in of_tokens.items():
            row = added.setdefault((self.words.ids[token], tuple(tags)), len(added))
            rows[token] = len(self.candidates) + row
        candidates = self.candidates.extended(TagSets.of(tags for _, tags in added))
        return replace(self, candidates=candidates, candidate_rows=rows)

    def narrowed(self, allowed: Mapping[int, Sequence[int]]) -> "Lattice":
        """Keep those of some tokens' candidates that are allowed, or else all that are allowed."""
        return self.with_candidates(
            {
                token: sorted(set(self.candidates[self.candidate_rows[token]].tolist()) & set(tags))
                or tags
                for token, tags in allowed.items()
            }
        )
