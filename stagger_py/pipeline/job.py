"""What is done to each input, divided between the reading process and the workers."""

import logging
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from stagger_py.errors import InputError, SettingError
from stagger_py.executors import Executor
from stagger_py.formats import Draft, Input, ReadOptions, Writer, open_input
from stagger_py.sentence import Sentence, in_batches
from stagger_py.tagger import Tagger, chosen_layers
from stagger_py.tokenizer import Stretch, Tokenizer

_CHARACTERS_PER_TOKEN = 6
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Job:
    """All that a worker needs. The options are those of `Tagger.annotate_sentences`."""

    tagger: Tagger
    writer: Writer
    reading: ReadOptions = field(default_factory=ReadOptions)
    layers: frozenset[str] = frozenset()
    preserve: bool = False
    confidence: bool = False
    threshold: float | None = None
    batch_tokens: int = 30_000

    @property
    def tokenizer(self) -> Tokenizer:
        return self.reading.tokenizer or Tokenizer()

    def without_unwritable_scores(self) -> "Job":
        if "confidence" in self.writer.layers or not (
            self.confidence or self.threshold is not None
        ):
            return self
        _log.warning("the output format has no place for probabilities. Try --to conllu or tsv.")
        return replace(self, confidence=False, threshold=None)


class _RawText(NamedTuple):
    stretch: Stretch
    document: str | None
    line: int | None


class _Batch(NamedTuple):
    input_number: int
    # For the sentences that name none themselves.
    document: str | None = None
    texts: Iterable[_RawText] = ()
    sentences: Iterable[Sentence] = ()
    error: InputError | None = None


class Outcome(NamedTuple):
    """One batch as text, or why its input cannot be tagged any further."""

    input_number: int
    draft: Draft
    tokens: int = 0
    error: InputError | None = None


def choose_layers(asked: Collection[str] | None, tagger: Tagger, writer: Writer) -> frozenset[str]:
    """Those that are asked for (None: all of the model's) and that the format can hold."""
    for layer in chosen_layers(asked or ()):
        if layer not in tagger.layers:
            raise SettingError(
                f'the model has no layer "{layer}". Leave it out, or train on a corpus that has it.'
            )
        if layer not in writer.layers:
            _log.warning('the output format has no place for "%s". Try --to conllu.', layer)
    return writer.layers.intersection(tagger.layers if asked is None else asked)


def outcomes(
    job: Job, inputs: Iterable[str], executor: Executor, *, name_documents: bool = False
) -> Iterator[Outcome]:
    """At least one outcome for each input, in order. One `map` keeps workers busy across files."""
    return executor.map(_tag, job, _batches(job, inputs, name_documents))


def _batches(job: Job, inputs: Iterable[str], name_documents: bool) -> Iterator[_Batch]:
    for number, name in enumerate(inputs):
        document = name if name_documents else None
        is_empty = True
        try:
            with open_input(name, job.reading) as opened:
                for batch in _batches_of(job, opened, _Batch(number, document)):
                    is_empty = False
                    yield batch
        except InputError as error:
            yield _Batch(number, error=error)
        else:
            if is_empty:
                yield _Batch(number)


def _batches_of(job: Job, opened: Input, blank: _Batch) -> Iterator[_Batch]:
    if not opened.is_raw:
        for sentences in in_batches(opened.sentences(), job.batch_tokens):
            yield blank._replace(sentences=sentences)
        return
    tokenizer = job.tokenizer
    texts: list[_RawText] = []
    size = 0
    for pieces, document, line in opened.passages():
        for stretch in tokenizer.stretches(pieces, opened.name):
            texts.append(_RawText(stretch, document, line))
            size += len(stretch.text) + _CHARACTERS_PER_TOKEN
            if size >= job.batch_tokens * _CHARACTERS_PER_TOKEN:
                yield blank._replace(texts=texts)
                texts, size = [], 0
    if texts:
        yield blank._replace(texts=texts)


def _tag(job: Job, batch: _Batch) -> Outcome:
    if batch.error:
        return Outcome(batch.input_number, [], error=batch.error)
    try:
        sentences = [*batch.sentences, *_tokenized(job.tokenizer, batch.texts)]
        if batch.document is not None:
            for sentence in sentences:
                sentence.document = sentence.document or batch.document
        tagged = job.tagger.annotate_sentences(
            sentences,
            layers=job.layers,
            preserve=job.preserve,
            confidence=job.confidence,
            threshold=job.threshold,
        )
        tokens = sum([len(sentence.forms) for sentence in sentences])
        return Outcome(batch.input_number, job.writer.draft(tagged), tokens)
    except InputError as error:
        return Outcome(batch.input_number, [], error=error)


def _tokenized(tokenizer: Tokenizer, texts: Iterable[_RawText]) -> list[Sentence]:
    result = []
    for stretch, document, line in texts:
        sentences = tokenizer.sentences_of(stretch)
        if document is not None or line is not None:
            for sentence in sentences:
                sentence.document, sentence.line = document, line or sentence.line
        result += sentences
    return result
