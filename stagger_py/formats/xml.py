"""`xml`: the XML of Språkbanken, Sparv and SUC, with <token> or <w> at any depth."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pyexpat import XML_PARAM_ENTITY_PARSING_ALWAYS, ErrorString, ExpatError, ParserCreate
from typing import Generic, Protocol, TypeVar

from stagger_py.errors import InputError
from stagger_py.formats import confidence, sgml
from stagger_py.formats.decoding import TextFile
from stagger_py.formats.limits import MAX_ENTITY_CHARACTERS, MAX_TAG_CHARACTERS, MAX_XML_DEPTH
from stagger_py.formats.markup import Builder
from stagger_py.formats.markup_writer import MarkupWriter, all_escaped, lemma_cells
from stagger_py.formats.options import ReadOptions
from stagger_py.formats.writing import filled
from stagger_py.sentence import Sentence
from stagger_py.tagset import word_class

_Item_co = TypeVar("_Item_co", covariant=True)


class Listener(Protocol[_Item_co]):
    """Is told of elements and text in order, and hands over what it has made of them so far."""

    line: int

    def start(self, element: str, attributes: Mapping[str, str]) -> None: ...
    def text(self, text: str) -> None: ...
    def end(self, element: str) -> None: ...
    def take(self) -> Iterable[_Item_co]: ...
    def finish(self) -> Iterable[_Item_co]: ...


def read(file: TextFile, options: ReadOptions) -> Iterator[Sentence]:
    if sgml.needs_leniency(file.head):
        return sgml.read(file, options)
    return parse(file, Builder(file), "Mend it, or read it leniently with --from sgml.")


def parse(
    file: TextFile, builder: Listener[_Item_co], advice: str = "Mend it, or get the file anew."
) -> Iterator[_Item_co]:
    """Stream what a builder makes of a file. The advice is for XML that is not well-formed."""
    return _Parser(file, builder).items(advice)


def _with_plain_indentation(text: str) -> str:
    """To XML, a no-break space between tags is text, which may not stand outside the root."""
    if "\xa0" not in text:
        return text
    return re.sub(r">\s++(?=<|\Z)", lambda gap: gap[0].replace("\xa0", " "), text)


class _Parser(Generic[_Item_co]):
    """Expat, with no way to load a file or to grow the text without bound."""

    def __init__(self, file: TextFile, builder: Listener[_Item_co]) -> None:
        self._file = file
        self._builder = builder
        self._depth = 0
        self._has_letters = False
        self._skipped_lines = 0
        self._expat = expat = ParserCreate()
        expat.buffer_text = expat.specified_attributes = True
        expat.SetParamEntityParsing(XML_PARAM_ENTITY_PARSING_ALWAYS)
        expat.StartElementHandler = self._start
        expat.EndElementHandler = self._end
        expat.CharacterDataHandler = self._builder.text
        expat.EntityDeclHandler = self._check_entity
        expat.ExternalEntityRefHandler = self._external_entity
        expat.SkippedEntityHandler = self._unknown_entity

    def items(self, advice: str) -> Iterator[_Item_co]:
        pieces = map(_with_plain_indentation, self._file.pieces())
        head = next(pieces)
        start = head.lstrip()
        if not start and self._file.is_all_in_head:
            return
        self._skipped_lines = head[: len(head) - len(start)].count("\n")
        # Texts that were cut from a corpus have no common root, so they are given one.
        has_prolog = start.startswith(("<?", "<!"))
        is_at_end = False
        try:
            self._expat.Parse(start if has_prolog else "<_>" + start)
            waiting, position = 0, -1
            for piece in pieces:
                yield from self._builder.take()
                self._expat.Parse(piece)
                waiting = waiting + len(piece) if position == self._expat.CurrentByteIndex else 0
                position = self._expat.CurrentByteIndex
                if waiting > MAX_TAG_CHARACTERS:
                    raise self._error(
                        f"a tag or comment is longer than the limit of {MAX_TAG_CHARACTERS:,} "
                        "characters. Check that it is closed."
                    )
            # Newer versions of expat put off a long tag, and with it the errors after it.
            getattr(self._expat, "SetReparseDeferralEnabled", bool)(False)
            self._expat.Parse("")
            is_at_end = True
            self._expat.Parse("" if has_prolog else "</_>", True)
        except ExpatError as error:
            cause = "the file is cut short" if is_at_end else ErrorString(error.code)
            raise self._file.error(
                f"not well-formed XML: {cause}. {advice}",
                error.lineno + self._skipped_lines,
            ) from None
        yield from self._builder.finish()

    def _error(self, cause: str) -> InputError:
        return self._file.error(cause, self._expat.CurrentLineNumber + self._skipped_lines)

    def _start(self, element: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > MAX_XML_DEPTH:
            raise self._error(f"elements are nested deeper than the limit of {MAX_XML_DEPTH:,}.")
        self._builder.line = self._expat.CurrentLineNumber + self._skipped_lines
        self._builder.start(element.rpartition(":")[2], attributes)

    def _end(self, element: str) -> None:
        self._depth -= 1
        self._builder.end(element.rpartition(":")[2])

    def _check_entity(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if value and (len(value) > MAX_ENTITY_CHARACTERS or re.search("[&%][^#]", value)):
            raise self._error(
                f'the entity "{name}" refers to others or is longer than {MAX_ENTITY_CHARACTERS} '
                "characters, and is not expanded. Write its text out."
            )

    def _external_entity(self, context: str | None, *_: object) -> int:
        if context is not None:
            raise self._error("refers to an external entity, which is never loaded. Write it out.")
        if not self._has_letters:
            # In place of any DTD come the usual names of letters, such as `&aring;`.
            from html.entities import name2codepoint

            self._has_letters = True
            letters = [(name, code) for name, code in name2codepoint.items() if code > 127]
            declarations = "".join(f'<!ENTITY {name} "&#{code};">' for name, code in letters)
            self._expat.ExternalEntityParserCreate(None).Parse(declarations, True)
        return 1

    def _unknown_entity(self, name: str, is_parameter: bool) -> None:
        if not is_parameter:
            raise self._error(f'the entity "{name}" is not defined here. Write its text out.')


class XmlWriter(MarkupWriter):
    extension = ".xml"
    layers = frozenset({"lemma", "ud", "names", "confidence"})
    header = '<?xml version="1.0" encoding="UTF-8"?>\n<corpus>\n'
    footer = "</corpus>\n"

    def token_lines(self, sentence: Sentence) -> list[str]:
        forms = all_escaped(sentence.forms)
        columns = [["<token"] * len(forms)]
        for name, cells in _attributes(sentence).items():
            if any(cells):
                columns.append([cell and f' {name}="{cell}"' for cell in all_escaped(cells)])
        columns.append([f">{form}</token>" for form in forms])
        return list(map("".join, zip(*columns, strict=True)))


def _attributes(sentence: Sentence) -> dict[str, Sequence[str]]:
    length = len(sentence.forms)
    tags = filled(sentence.tags, length, "")
    known = sentence.known if sentence.confidences is not None else None
    spaces = ["" if space else "no" for space in sentence.spaces_after or ()]
    if spaces and not any(spaces):
        # Otherwise the sentence could not be told from one whose spacing is unknown.
        spaces[-1] = "yes"
    return {
        "id": filled(sentence.token_ids, length, ""),
        "pos": list(map(word_class, tags)),
        "msd": tags,
        "lemma": lemma_cells(sentence, ""),
        "upos": filled(sentence.upos, length, ""),
        "ufeats": filled(sentence.feats, length, ""),
        "start": list(map(str, sentence.starts or ())),
        "end": list(map(str, sentence.ends or ())),
        "space": spaces,
        "confidence": confidence.spell_probabilities(sentence.confidences or ()),
        "known": ["" if is_known else "no" for is_known in known or ()],
        "alternatives": list(map(confidence.spell_alternatives, sentence.alternatives or ())),
    }
