"""A tagger with NLTK's interface."""

from collections.abc import Iterable

from nltk.tag.api import TaggerI

from stagger_py.output_file import PathLike
from stagger_py.tagger import Tagger


class NltkTagger(TaggerI):  # type: ignore[misc]
    """Wraps a Tagger, a model file, or by default the bundled model."""

    def __init__(self, model: Tagger | PathLike | None = None) -> None:
        self.tagger = model if isinstance(model, Tagger) else Tagger.load(model)

    def tag(self, tokens: Iterable[str]) -> list[tuple[str, str]]:
        return self.tag_sents([tokens])[0]

    def tag_sents(self, sentences: Iterable[Iterable[str]]) -> list[list[tuple[str, str]]]:
        # A string is passed on as it is, to be refused rather than tagged letter by letter.
        lists = [tokens if isinstance(tokens, str) else list(tokens) for tokens in sentences]
        pairs = zip(lists, self.tagger.tag_sentences(lists), strict=True)
        return [list(zip(tokens, tags, strict=True)) for tokens, tags in pairs]
