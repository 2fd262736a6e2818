"""Tell a file's format from its beginning. What shows no sign of being anything else is text."""

import re

from stagger_py.errors import InputError
from stagger_py.formats.decoding import TextFile
from stagger_py.formats.layout import TOP_LINES, Layout, find_layout, share
from stagger_py.formats.options import TEXT_FIELDS, ReadOptions
from stagger_py.formats.spellings import canonical_tag

_UPOS = {
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "CONJ", "DET", "INTJ", "NOUN", "NUM"),
    *("PART", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X", "_"),
}
# Punctuation at the end of a word, where a tokenizer would have cut it off, and where one has.
_ATTACHED = r"[^\W\d_]{2}[,!?](?:\s|$)|(?<![.\w])[^\W\d_]{2,}\.$"
_DETACHED = r" [.,!?](?: |$)"
_LINES_TO_JUDGE_BY = 500


def detect(file: TextFile, options: ReadOptions) -> str:
    if not any(file.head_lines):
        return "text"
    if _is_json_lines(file):
        return "jsonl"
    if options.text_field or options.id_field:
        return "csv"
    layout = find_layout(file.head_lines)
    if markup := _markup(file):
        return markup
    if layout.separator != "\t" and _is_slash(file.head_lines[:_LINES_TO_JUDGE_BY]):
        return "slash"
    return _table(file, layout) or _columns(file, layout, options) or _plain(file)


def _ambiguous(file: TextFile, finding: str, advice: str) -> InputError:
    return file.error(
        f"the format is ambiguous: {finding}. {advice}, or take it as raw text with --from text."
    )


def _is_json_lines(file: TextFile) -> bool:
    if re.match(r'\s*(?:\[\s*\{\s*"|\{ *\n\s*")', file.head):
        raise _ambiguous(file, "it is JSON, but not JSON lines", "Put one object on each line")
    starts = [bool(re.match(r'\{\s*"[^"]*"\s*:', line)) for line in file.head_lines[:3]]
    return starts[0] or starts == [False, True, True]


def _markup(file: TextFile) -> str | None:
    first = file.head_lines[0]
    if not re.match(r"<[A-Za-z?!]", first):
        return None
    from stagger_py.formats import sgml, vrt

    if vrt.DECLARATION in file.head:
        return "vrt"
    if re.search(r"(?i)<(?:\w+:)?(?:w|token)(?:\s[^<>]*)?>(?!\t)", file.head):
        return "sgml" if sgml.needs_leniency(file.head) else "xml"
    if re.match("(?i)<(?:!doctype html|html)", first):
        raise _ambiguous(file, "it is an HTML page", "Extract its text")
    rows = [line for line in file.head_lines if not vrt.is_markup(line)]
    layout = find_layout(rows)
    is_vertical = layout.separator == "\t" or layout.width == 1 or layout.tag_column()
    has_elements = share(lambda row: "</" in row, rows) > 0.5
    opens = re.match(r"<(?:[?!]|(?:corpus|text|doc\w*|sentence|paragraph|s|p)[ >])", first)
    if opens and vrt.is_markup(first) and is_vertical and not has_elements:
        return "vrt"
    # The first token may come after a long header.
    if re.match(r"(?i)<(?:\?xml|corpus|tei|suc|!doctype)", first):
        return "sgml" if re.match(r"(?i)<!doctype[^\[]*$", first) else "xml"
    is_nested = has_elements and share(lambda row: row.startswith("<"), rows) > 0.9
    is_marked_up = is_nested or (vrt.is_markup(first) and (opens or has_elements))
    if is_marked_up and len(file.head_lines) > 2:
        raise _ambiguous(file, "it has markup, but no <w> or <token> elements", "Extract its text")
    return None


def _is_word(cell: str) -> bool:
    return len(cell.split()) == 1


def _is_token(cell: str) -> bool:
    return len(cell.split()) < 4


def _is_tag(cell: str) -> bool:
    return cell.isupper() or cell == "_" or "*" in cell or bool(canonical_tag(cell))


def _is_known_tag(cell: str) -> bool:
    return cell in _UPOS or "*" in cell or bool(canonical_tag(cell))


def _has_tags(layout: Layout) -> bool:
    columns = range(layout.form_column() + 1, min(layout.width, 8))
    return any(share(_is_tag, layout.column(index)) > 0.8 for index in columns)


def _are_headings(cells: list[str]) -> bool:
    return all(re.fullmatch(r"(?:[^\W\d][\w.:-]*(?: [\w()-]+)?)?(?<!\.)", cell) for cell in cells)


def _table(file: TextFile, layout: Layout) -> str | None:
    """A header that names a column of text, over rows that are not tokens with their tags."""
    top = [line.lower() for line in file.head_lines[:TOP_LINES] if re.search("[\t;,]", line)]
    cells = {cell.strip(' "') for line in top for cell in re.split("[\t;,]", line)}
    if cells.isdisjoint(TEXT_FIELDS):
        return None
    from stagger_py.formats.csv import find_table

    table = find_table(file, TEXT_FIELDS)
    if table is None or table.width < 2 or not _are_headings(table.header):
        return None
    texts = layout.column(min(map(table.header.index, set(TEXT_FIELDS) & set(table.header))))
    if _has_tags(layout) and share(_is_word, texts) > 0.7:
        return None
    # In prose, "text, bild" is two words with a comma between them.
    is_prose = ", " in file.head_lines[table.top - 1] and (
        layout.width != table.width or len(top) < 2
    )
    return None if is_prose else "csv"


def _columns(file: TextFile, layout: Layout, options: ReadOptions) -> str | None:
    """The formats with a token on each line and something beside it."""
    has_tabs = layout.separator == "\t"
    rows = [cells for cells in layout.sample if len(cells) > 1]
    if not has_tabs and len(rows) <= len(layout.sample) / 2:
        # Perhaps only a few words have tags, for `--preserve` to keep.
        tags = [line.partition("\t")[2] for line in file.head_lines if "\t" in line]
        return "tsv" if share(_is_tag, tags) > 0.6 else None
    if layout.is_numbered() and layout.width >= 5 and (numbered := _conll(file, layout)):
        return numbered
    is_even = share(lambda cells: len(cells) == layout.width, rows) > 0.8
    has_tokens = share(_is_token, layout.column(layout.form_column())) > 0.8
    if has_tokens and (has_tabs or (is_even and len(rows) > 2)):
        from stagger_py.formats.iob import label_column

        if label_column(layout):
            return "iob"
    if has_tabs:
        return _with_tabs(file, layout, options, has_tokens)
    if has_tokens and _is_tsv_without_tabs(layout, rows):
        return "tsv"
    first = layout.sample[0]
    is_table = layout.separator != " " and is_even and len(rows) > 1 and len(first) == layout.width
    if is_table and _are_headings(first) and layout.separator + " " not in file.head_lines[0]:
        raise _ambiguous(
            file, "it is a table, but no column is clearly the text", "Name one with --text-field"
        )
    return None


def _conll(file: TextFile, layout: Layout) -> str | None:
    """Stagger's CoNLL has the word class twice, where CoNLL-U has UPOS and XPOS."""
    rows = [cells for cells in layout.sample if len(cells) >= 5]
    repeats_class = share(lambda cells: cells[3] == cells[4] and _is_tag(cells[3]), rows) > 0.7
    has_upos = share(lambda cells: cells[3] in _UPOS, rows) > 0.8
    has_tabs = layout.separator == "\t"
    if layout.width > 10:
        return "conll" if repeats_class or (has_tabs and layout.width in (12, 13)) else None
    if has_upos or repeats_class:
        return "conllu" if has_upos else "conll"
    is_eukalyptus = layout.sample[0][0] == "1001" and layout.width >= 8
    is_other = layout.width == 10 and (_has_tags(layout) or "# sent_id" in file.head)
    return "conllu" if has_tabs and (is_eukalyptus or is_other) else None


def _with_tabs(file: TextFile, layout: Layout, options: ReadOptions, has_tokens: bool) -> str:
    tags = layout.column(layout.form_column() + 1)
    # In an unknown tagset in lower case, the sign of tags is that they recur.
    recur = layout.width <= 2 and share(_is_word, tags) > 0.8 and len(set(tags)) < len(tags)
    is_named = options.column_index is not None or layout.tag_column() is not None
    if (has_tokens or not layout.sample) and (is_named or recur or share(_is_tag, tags) > 0.6):
        return "tsv"
    if len(layout.sample) == 1 or (layout.width == 1 and not has_tokens):
        return "text"
    raise _ambiguous(
        file,
        "it has columns, but none is clearly the tags or the text",
        "For text in a column, give --text-field. For a word on each line, give --from tsv",
    )


def _is_tsv_without_tabs(layout: Layout, rows: list[list[str]]) -> bool:
    """Spaces, semicolons or commas count as tabs only before what is plainly a tag."""
    is_spaced = layout.separator == " "
    if is_spaced and share(lambda row: all(map(_is_tag, row[3:])), rows) < 0.9:
        return False
    tags = [" ".join(row[1:]) if is_spaced else row[1] for row in rows]
    if share(lambda tag: _is_known_tag(tag) or _is_known_tag(tag.rpartition(" ")[2]), tags) > 0.7:
        return len(tags) > 2 or "|" in "".join(tags)
    is_shouted = share(str.isupper, layout.column(0)) > 0.5
    is_coded = share(lambda tag: _is_word(tag) and tag.isupper() and "/" not in tag, tags) > 0.8
    return len(tags) > 5 and is_coded and not is_shouted


def _plain(file: TextFile) -> str:
    lines = file.head_lines[:_LINES_TO_JUDGE_BY]
    if len(lines) < 2:
        return "text"
    attached = share(lambda line: re.search(_ATTACHED, line[-1000:]), lines)
    if share(_is_word, lines) >= 0.7 and share(_is_token, lines) > 0.98:
        # An abbreviation like `kl.` is a token, but they are never this many.
        return "tokens" if attached < 0.1 or (attached <= 0.25 and "." in lines) else "text"
    if attached < 0.02 and share(lambda line: re.search(_DETACHED, line), lines) > 0.5:
        file.warn("read as one tokenized sentence a line. If it is raw text, give --from text.")
        return "lines"
    return "text"


def _is_slash(lines: list[str]) -> bool:
    has_title = len(lines) > 1 and "/" not in lines[0]
    items = " ".join(lines[has_title:]).split()[:2000]
    if share(lambda item: "/" in item[1:-1], items) < 0.8:
        return False
    from stagger_py.formats.slash import split_item

    tags = [split_item(item)[1] for item in items]
    if share(canonical_tag, tags) > 0.7 or (len(tags) > 1 and share(_is_tag, tags) > 0.7):
        return True
    # Addresses and dates have slashes too, but seldom several to a line with the same ending.
    return len(tags) > 20 and len(set(tags)) < len(tags) / 3 and len(items) > 2 * len(lines)
