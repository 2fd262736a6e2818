"""What the commands that read raw text have in common."""

import sys
from collections.abc import Iterable, Sequence

import click

from stagger_py.cli.options import combined, encoding_option
from stagger_py.errors import InputError, SettingError
from stagger_py.formats import read_lines, source_name
from stagger_py.tokenizer import Tokenizer

text_options = combined(
    encoding_option,
    click.option(
        "--abbreviations",
        metavar="FILE",
        multiple=True,
        help="More abbreviations for the tokenizer, one a line. May be repeated.",
    ),
    click.option(
        "--text-field",
        metavar="NAME",
        help="The CSV or TSV column, or the JSON field, that holds the text: its name or number.",
    ),
    click.option("--id-field", metavar="NAME", help="The column or field with each row's id."),
)


def tokenizer_with(abbreviation_files: Iterable[str]) -> Tokenizer:
    abbreviations = []
    for file in abbreviation_files:
        for number, line in enumerate(read_lines(file), 1):
            # A spreadsheet may have the full form in a second column.
            entry = line.strip().partition("\t")[0].partition(";")[0]
            if not entry.startswith("#"):
                try:
                    Tokenizer([entry])
                except SettingError as error:
                    raise InputError(str(error), source_name(file), number) from None
                abbreviations.append(entry)
    return Tokenizer(abbreviations)


def or_standard_input(files: Sequence[str]) -> Sequence[str]:
    """With a hint, as a command that waits for the keyboard looks as if it hangs."""
    files = files or ["-"]
    if "-" in files and sys.stdin is None:
        raise InputError("is closed. Name a file.", "standard input")
    if "-" in files and sys.stdin.isatty():
        end = "Ctrl-Z and Enter" if sys.platform == "win32" else "Ctrl-D"
        click.echo(f"Type Swedish text and end with {end}, or name a file (see --help).", err=True)
    return files
