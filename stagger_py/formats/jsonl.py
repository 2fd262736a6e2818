"""`jsonl`: a JSON object on each line, with either a sentence's columns or a field of raw text."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from stagger_py.formats.decoding import TextFile, composed
from stagger_py.formats.entities import as_iob2
from stagger_py.formats.options import ID_FIELDS, TEXT_FIELDS, ReadOptions
from stagger_py.formats.rows import quoted
from stagger_py.formats.text import Passage
from stagger_py.formats.writing import Pieces, Writer, running_text
from stagger_py.sentence import Sentence

Record = dict[str, Any]


def _is_label(value: object) -> bool:
    return value is None or isinstance(value, str)


def _is_probability(value: object) -> bool:
    return isinstance(value, int | float) and 0 <= value <= 1


def _is_alternatives(value: object) -> bool:
    return isinstance(value, list) and all(
        isinstance(pair, list)
        and len(pair) == 2
        and type(pair[0]) is str
        and _is_probability(pair[1])
        for pair in value
    )


# The columns of a Sentence, each with its name in a token object and a test of its values.
_COLUMNS: dict[str, tuple[str, Callable[[object], bool]]] = {
    "tags": ("tag", _is_label),
    "lemmas": ("lemma", _is_label),
    "upos": ("upos", _is_label),
    "feats": ("feats", _is_label),
    "entities": ("entity", _is_label),
    "starts": ("start", lambda value: type(value) is int),
    "ends": ("end", lambda value: type(value) is int),
    "spaces_after": ("space_after", lambda value: type(value) is bool),
    "known": ("known", lambda value: type(value) is bool),
    "confidences": ("confidence", _is_probability),
    "alternatives": ("alternatives", _is_alternatives),
    "token_ids": ("id", lambda value: _is_label(value) or type(value) is int),
}


def holds_raw_text(file: TextFile, options: ReadOptions) -> bool:
    first = next((line for line in file.head_lines if line.startswith("{")), "")
    return bool(options.text_field) or not re.search(r'"tokens"\s*:\s*\[', first)


def _records(file: TextFile) -> Iterator[tuple[int, Record]]:
    is_first = True
    for number, line in enumerate(file.lines(), 1):
        if not (line := line.strip()):
            continue
        may_be_title, is_first = is_first and len(file.head_lines) > 1, False
        if may_be_title and line[0] not in '{["':
            file.warn(f"skipped {quoted(line)} as a heading.", number)
            continue
        try:
            record = json.loads(line)
            if "\\ud" in line or "\\uD" in line:
                # Text that was cut in the middle of an emoji has half of it, which UTF-8 lacks.
                whole = json.dumps(record, ensure_ascii=False)
                record = json.loads(re.sub("[\ud800-\udfff]", "\ufffd", whole))
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", "too deep or too large").removesuffix(" at")
            raise file.error(
                f"not valid JSON ({cause}). Each line must hold one whole object.", number
            ) from None
        if not isinstance(record, dict):
            raise file.error(f"expected a JSON object, found {quoted(line)}.", number)
        yield number, record


def passages(file: TextFile, options: ReadOptions) -> Iterator[Passage]:
    text_field, id_field = options.text_field, options.id_field
    for count, (number, record) in enumerate(_records(file), 1):
        if count == 1:
            text_field = text_field or next(filter(record.__contains__, TEXT_FIELDS), "text")
            id_field = id_field or next(filter(record.__contains__, ID_FIELDS), None)
        text = _field(file, number, record, str(text_field), "--text-field")
        if not _is_label(text):
            raise file.error(f'the field "{text_field}" does not hold text.', number)
        row = _field(file, number, record, id_field, "--id-field") if id_field else None
        yield Passage([text or ""], _as_text(row) or str(count), number)


def _field(file: TextFile, number: int, record: Record, name: str, option: str) -> Any:
    """A field's value. Dots lead into nested objects, as in `post.body`."""
    value: Any = record
    for key in [name] if name in record else name.split("."):
        if not isinstance(value, dict) or key not in value:
            raise file.error(
                f'there is no field "{name}", only {quoted(", ".join(record))}. '
                f"Name the right one with {option}.",
                number,
            )
        value = value[key]
    return value


def _as_text(value: object) -> str | None:
    return None if value is None else str(value)


def read(file: TextFile, options: ReadOptions) -> Iterator[Sentence]:
    for number, record in _records(file):
        tokens = record.get("tokens")
        if isinstance(tokens, list) and tokens and all(isinstance(each, dict) for each in tokens):
            record |= {
                name: [each.get(key) for each in tokens] for name, (key, _) in _COLUMNS.items()
            }
            tokens = [each.get("form") for each in tokens]
        if not isinstance(tokens, list) or not all(type(t) is str and t.strip() for t in tokens):
            raise file.error(
                'expected "tokens" with a list of words, none of them empty. '
                "For raw text, name its field with --text-field.",
                number,
            )
        sentence = Sentence(
            tokens,
            id=_as_text(record.get("id")),
            text=_as_text(record.get("text")),
            document=_as_text(record.get(options.id_field or "document")),
            starts_paragraph=record.get("starts_paragraph") is True,
            line=number,
        )
        for name, (_, is_valid) in _COLUMNS.items():
            values = record.get(name)
            if values is None or values == [None] * len(tokens):
                continue
            if not isinstance(values, list) or len(values) != len(tokens):
                raise file.error(f'"{name}" must be a list as long as "tokens".', number)
            if not all(map(is_valid, values)):
                raise file.error(f'"{name}" holds a value of the wrong kind.', number)
            setattr(sentence, name, _column(name, values))
        if tokens:
            yield sentence


def _column(name: str, values: list[Any]) -> list[Any]:
    if name == "alternatives":
        return [tuple(map(tuple, pairs)) for pairs in values]
    if name == "entities":
        return as_iob2(label or "O" for label in values)
    if name == "token_ids":
        return list(map(_as_text, values))
    if name == "tags":
        values = [None if tag == "_" else tag for tag in values]
    if name in ("tags", "lemmas", "upos"):
        return [composed(value) if value else None for value in values]
    return values


class JsonlWriter(Writer):
    extension = ".jsonl"
    layers = frozenset({"lemma", "ud", "names", "confidence"})

    def sentence(self, sentence: Sentence) -> Pieces:
        record: Record = {"id": sentence.id} if sentence.id else {}
        if sentence.document is not None:
            record["document"] = sentence.document
        record["starts_paragraph"] = sentence.starts_paragraph
        record["text"] = sentence.text or running_text(sentence)
        record["tokens"] = sentence.forms
        for name in _COLUMNS:
            if (values := getattr(sentence, name)) is not None:
                record[name] = list(values)
        if sentence.confidences is not None:
            record["confidences"] = [round(float(each), 4) for each in sentence.confidences]
        if sentence.alternatives is not None:
            record["alternatives"] = [
                [(tag, round(float(probability), 4)) for tag, probability in alternatives]
                for alternatives in sentence.alternatives
            ]
        line = json.dumps(record, ensure_ascii=False, separators=(",", ":")) + "\n"
        # Many programs take these for line ends.
        for character in "\x85\u2028\u2029":
            line = line.replace(character, f"\\u{ord(character):04x}")
        return (line,) if sentence.id else ('{"id":"', '",' + line[1:])
