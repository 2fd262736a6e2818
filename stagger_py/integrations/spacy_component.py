"""A spaCy component: `nlp.add_pipe("stagger")`."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Self

from spacy.language import Language
from spacy.parts_of_speech import IDS  # type: ignore[import-not-found]
from spacy.tokens import Doc, MorphAnalysis, Span, Token
from spacy.training import iob_to_biluo
from spacy.training.iob_utils import tags_to_entities

from stagger_py.sentence import Sentence

# spaCy imports this module in every pipeline, so the tagger is imported only when it is used.
if TYPE_CHECKING:
    from stagger_py.tagger import Tagger

_MODEL_FILE = "model.stagger"


class StaggerComponent:
    """Sets `tag_`, and those of `lemma_`, `pos_`, `morph` and `doc.ents` that the model has."""

    def __init__(self, model: str | None = None, layers: list[str] | None = None) -> None:
        self.model = model
        self.layers = layers

    @cached_property
    def tagger(self) -> "Tagger":
        """Loaded late: a saved pipeline holds its model, and the first file may be gone."""
        from stagger_py.tagger import Tagger

        return Tagger.load(self.model)

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        docs = iter(docs)
        while batch := list(islice(docs, batch_size)):
            divided = [_sentences(doc) for doc in batch]
            words = (Sentence([t.text for t in tokens]) for parts in divided for tokens in parts)
            tagged = self.tagger.annotate_sentences(words, layers=self.layers)
            for doc, parts in zip(batch, divided, strict=True):
                _annotate(doc, list(zip(parts, islice(tagged, len(parts)), strict=True)))
                yield doc

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(exist_ok=True)
        self.tagger.save(Path(path, _MODEL_FILE))

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        return self.from_bytes(Path(path, _MODEL_FILE).read_bytes())

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self.tagger.to_bytes()

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        from stagger_py.tagger import Tagger

        self.tagger = Tagger.from_bytes(data)
        return self


@Language.factory(
    "stagger",
    default_config={"model": None, "layers": None},
    assigns=["token.tag", "token.lemma", "token.pos", "token.morph", "doc.ents"],
)
def make_stagger(
    nlp: Language, name: str, model: str | None, layers: list[str] | None
) -> StaggerComponent:
    return StaggerComponent(model, layers)


def _sentences(doc: Doc) -> list[list[Token]]:
    """The tokens but for whitespace, in spaCy's sentences if it has any and otherwise in ours."""
    if doc.has_annotation("SENT_START"):
        starts = {token.idx for token in doc if token.is_sent_start}
    else:
        from stagger_py.tokenizer import Tokenizer

        starts = {each.starts[0] for each in Tokenizer().sentences(doc.text) if each.starts}
    sentences: list[list[Token]] = [[]]
    for token in doc:
        if token.idx in starts:
            sentences.append([])
        if not token.is_space:
            sentences[-1].append(token)
    return list(filter(None, sentences))


def _annotate(doc: Doc, sentences: Sequence[tuple[list[Token], Sentence]]) -> None:
    for token in doc:
        if token.is_space:
            token.tag_, token.pos_, token.lemma_ = "_SP", "SPACE", token.text
    for tokens, sentence in sentences:
        for token, ours in zip(tokens, sentence, strict=True):
            token.tag_ = ours.tag or ""
            if ours.lemma is not None:
                token.lemma_ = ours.lemma
            if ours.upos and ours.upos in IDS:
                token.pos_ = ours.upos
            if ours.feats is not None:
                token.morph = MorphAnalysis(doc.vocab, ours.feats)
    if any(sentence.entities for _, sentence in sentences):
        names = [name for tokens, sentence in sentences for name in _names(tokens, sentence)]
        # What earlier components have found is kept.
        new = [name for name in names if not any(token.ent_type for token in name)]
        doc.set_ents([*doc.ents, *new], default="outside")


def _names(tokens: list[Token], sentence: Sentence) -> Iterator[Span]:
    labels = iob_to_biluo(label or "O" for label in sentence.entities or ())
    for label, first, last in tags_to_entities(labels):
        yield Span(tokens[0].doc, tokens[first].i, tokens[last].i + 1, label)
