"""Tell a file's format from its beginning."""

import re

from stagger_py.errors import InputError
from stagger_py.formats.decoding import TextFile
from stagger_py.formats.layout import Layout, find_layout, share
from stagger_py.formats.options import TEXT_FIELDS, ReadOptions
from stagger_py.formats.spellings import canonical_tag

_UPOS = "ADJ ADP ADV AUX CCONJ CONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X _"
# Punctuation at the end of a word, where a tokenizer would have cut it off.
_ATTACHED = r"[^\W\d_]{2}[,!?](?:\s|$)|(?<![.\w])[^\W\d_]{2,}\.$"


def detect(file: TextFile, options: ReadOptions) -> str:
    """The format's name. Raw text is what shows no sign of being anything else."""
    if not any(file.head_lines):
        return "text"
    if _is_json_lines(file):
        return "jsonl"
    if options.text_field or options.id_field:
        return "csv"
    layout = find_layout(file.head_lines)
    return _markup(file) or _table(file, layout) or _columns(file, layout, options) or _plain(file)


def _ambiguous(file: TextFile, finding: str, advice: str) -> InputError:
    return file.error(f"the format is ambiguous: {finding}. {advice}.")


def _is_json_lines(file: TextFile) -> bool:
    if re.match(r'\s*(?:\[\s*\{\s*"|\{ *\n\s*")', file.head):
        raise file.error(
            "is JSON, but not JSON lines. Put one object on each line, as `jq -c '.[]'` does, "
            "or tag all of it with --from text."
        )
    return bool(re.match(r'\{\s*"[^"]*"\s*:', file.head_lines[0]))


def _markup(file: TextFile) -> str | None:
    first = file.head_lines[0]
    if not re.match(r"<[A-Za-z?!]", first):
        return None
    from stagger_py.formats import sgml, vrt

    if vrt.DECLARATION in file.head:
        return "vrt"
    if re.search(r"<(?:\w+:)?(?:w|token|W)(?:\s[^<>]*)?>(?!\t)", file.head):
        return "sgml" if sgml.needs_leniency(file.head) else "xml"
    if re.match("<(?:!doctype html|html)", first, re.IGNORECASE):
        raise file.error("is an HTML page. Extract its text, or tag all of it with --from text.")
    is_structure = re.match(r"<(?:[?!]|(?:corpus|text|doc\w*|sentence|paragraph|s|p)[ >])", first)
    rows = [line for line in file.head_lines if not vrt.is_markup(line)]
    layout = find_layout(rows)
    is_vertical = layout.separator == "\t" or layout.width == 1 or layout.tag_column()
    if is_structure and vrt.is_markup(first) and is_vertical and share(_has_tags, rows) < 0.5:
        return "vrt"
    if re.match(r"<\?xml|<corpus|<tei|<suc", first, re.IGNORECASE):
        return "xml"
    if re.match("<!doctype", first, re.IGNORECASE):
        return "xml" if "<!ENTITY" in file.head else "sgml"
    if is_structure and len(file.head_lines) > 1 and vrt.is_markup(first):
        raise _ambiguous(
            file,
            "it has markup, but no <w> or <token> elements",
            "Take the text out of the markup, or say which it is with --from text or --from vrt",
        )
    return None


def _has_tags(line: str) -> bool:
    return "</" in line


def _table(file: TextFile, layout: Layout) -> str | None:
    """A header that names a column of text, over something longer than tokens."""
    names = "|".join(TEXT_FIELDS)
    heading = rf'(?i)[\t;,] ?"?(?:{names})"?(?:[\t;,]|$)|^"?(?:{names})"?[\t;,]'
    if not any(re.search(heading, line) for line in file.head_lines[:5] if len(line) < 2000):
        return None
    from stagger_py.formats.csv import find_table

    table = find_table(file, TEXT_FIELDS)
    if table is None or table.width < 2 or not all(map(_is_heading, filter(None, table.header))):
        return None
    if table.top > 1 and any(
        table.separator in line.rstrip(table.separator)
        for line in file.head_lines[: table.top - 1]
        if table.separator == "\t"
    ):
        return None
    is_tokens = share(_is_token, layout.column(layout.form_column())) > 0.7
    return None if is_tokens and _has_labels(layout) else "csv"


def _is_heading(cell: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d][\w.:()-]*(?: [\w()-]+)?", cell)) and not cell.endswith(".")


def _is_token(cell: str) -> bool:
    return len(cell.split()) == 1


def _is_tag(cell: str) -> bool:
    return cell.isupper() or cell == "_" or "*" in cell or bool(canonical_tag(cell))


def _has_labels(layout: Layout) -> bool:
    """Whether some column after the form holds something in the way of tags."""
    columns = range(layout.form_column() + 1, min(layout.width, 8))
    return any(share(_is_tag, layout.column(index)) > 0.8 for index in columns)


def _columns(file: TextFile, layout: Layout, options: ReadOptions) -> str | None:
    """The formats with a token on each line and something beside it."""
    has_tabs = layout.separator == "\t"
    rows = [cells for cells in layout.sample if len(cells) > 1]
    if not has_tabs and len(rows) <= len(layout.sample) / 2:
        return None
    if layout.is_numbered() and layout.width >= 5 and (numbered := _conll(file, layout)):
        return numbered
    is_even = share(lambda cells: len(cells) == layout.width, rows) > 0.8
    if layout.width > 1 and (has_tabs or (is_even and len(rows) > 2)):
        from stagger_py.formats.iob import label_column

        forms = layout.column(layout.form_column())
        if label_column(layout) and share(lambda form: len(form.split()) < 4, forms) > 0.9:
            return "iob"
    return _with_tabs(file, layout, options) if has_tabs else _without_tabs(file, layout, is_even)


def _conll(file: TextFile, layout: Layout) -> str | None:
    rows = [cells for cells in layout.sample if len(cells) >= 5]
    repeats_class = share(lambda cells: cells[3] == cells[4] and _is_tag(cells[3]), rows) > 0.7
    has_upos = share(lambda cells: cells[3] in _UPOS.split(), rows) > 0.8
    has_comments = re.search(r"^# ?(?:sent_id|text) ?=", file.head, re.MULTILINE)
    has_tabs = layout.separator == "\t"
    if layout.width > 10:
        return (
            "conll"
            if repeats_class or (has_tabs and layout.width in (12, 13) and not has_comments)
            else None
        )
    if repeats_class and not has_upos:
        return "conll"
    is_eukalyptus = has_tabs and layout.sample[0][0] == "1001" and layout.width >= 8
    has_tags = (
        has_tabs
        and layout.width == 10
        and share(_is_token, layout.column(1)) > 0.7
        and _has_labels(layout)
    )
    return "conllu" if has_upos or is_eukalyptus or has_tags else None


def _with_tabs(file: TextFile, layout: Layout, options: ReadOptions) -> str:
    form = layout.form_column()
    is_short = share(lambda cell: len(cell.split()) < 4, layout.column(form)) > 0.8
    following = layout.column(form + 1)
    has_tags = share(_is_tag, following) > 0.8 or layout.tag_column() is not None
    is_pair = (
        layout.width <= 2 and share(lambda cell: _is_token(cell) or _is_tag(cell), following) > 0.8
    )
    if is_short and (has_tags or is_pair or options.column_index is not None or not layout.sample):
        return "tsv"
    if len(layout.sample) == 1 and not layout.header:
        return "text"
    raise _ambiguous(
        file,
        "it has columns, but none is clearly the tags or the text",
        "Give --text-field for text in a column, --from tsv and --column for tags, or --from text",
    )


def _without_tabs(file: TextFile, layout: Layout, is_even: bool) -> str | None:
    """Spaces, semicolons or commas count as tabs only if the second column is plainly tags."""
    tags = [
        cells[-1] if layout.separator == " " else cells[1]
        for cells in layout.sample
        if len(cells) > 1
    ]
    words = [cells[0] for cells in layout.sample]
    rows = layout.sample if layout.separator == " " else [word.split() for word in words]
    is_short = share(lambda cells: len(cells) < 4 or all(map(_is_tag, cells[1:])), rows) > 0.8
    is_suc = share(lambda tag: canonical_tag(tag) or "*" in tag or tag in _UPOS.split(), tags) > 0.8
    is_upper = share(_is_tag, tags) > 0.9 and share(str.isupper, words) < 0.5 and layout.width == 2
    if (
        is_short
        and "/" not in "".join(words[:1])
        and (
            (is_suc and (len(tags) > 2 or "|" in "".join(tags)))
            or (is_upper and is_even and len(tags) > 5)
        )
    ):
        return "tsv"
    first = file.head_lines[0]
    has_header = (
        ", " not in first
        and len(layout.sample) > 1
        and all(map(_is_heading, filter(None, layout.sample[0])))
    )
    if (
        layout.separator != " "
        and is_even
        and has_header
        and len(layout.sample[0]) == layout.width > 1
    ):
        raise _ambiguous(
            file,
            "it looks like a table, but no column is clearly the text",
            "Name the column with --text-field, or tag all of it with --from text",
        )
    return None


def _plain(file: TextFile) -> str:
    lines = file.head_lines[:500]
    if _is_slash(lines):
        return "slash"
    if len(lines) < 2:
        return "text"
    attached = share(lambda line: re.search(_ATTACHED, line[-1000:]), lines)
    lengths = [len(line.split()) for line in lines]
    if share((1).__eq__, lengths) >= 0.7 and share((4).__lt__, lengths) < 0.02:
        # An abbreviation like `kl.` is a token, but they are never this many.
        return "tokens" if attached < 0.1 or (attached <= 0.25 and "." in lines) else "text"
    if attached < 0.02 and share(lambda line: line.endswith((" .", " !", " ?")), lines) > 0.6:
        file.warn("read as one tokenized sentence a line. If it is raw text, give --from text.")
        return "lines"
    return "text"


def _is_slash(lines: list[str]) -> bool:
    items = " ".join(lines[1:] if len(lines) > 1 and "/" not in lines[0] else lines).split()[:2000]
    if share(lambda item: "/" in item[1:-1], items) < 0.8:
        return False
    from stagger_py.formats.slash import split_item

    tags = [split_item(item)[1] for item in items]
    if share(canonical_tag, tags) > 0.7 or (len(tags) > 1 and share(_is_tag, tags) > 0.7):
        return True
    # Addresses and dates have slashes too, but what follows them does not recur.
    return len(tags) > 20 and len(set(tags)) < len(tags) / 3 and len(items) > 2 * len(lines)
