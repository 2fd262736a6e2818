"""`stagger tokenize`"""

import click

from stagger_py.cli.options import warn_of_extension
from stagger_py.cli.text_input import or_standard_input, text_options, tokenizer_with
from stagger_py.formats import WRITE_FORMATS, find_inputs, read, write
from stagger_py.pipeline.targets import check_target


@click.command()
@click.argument("files", metavar="[FILE]...", nargs=-1)
@click.option(
    "--from",
    "input_format",
    type=click.Choice(["text", "csv", "tsv", "jsonl"]),
    help="The input's format.  [default: text; detected with --text-field]",
)
@click.option(
    "--to",
    type=click.Choice(WRITE_FORMATS),
    metavar="FORMAT",
    default="lines",
    show_default=True,
    help=f"The output's format: {', '.join(WRITE_FORMATS)}.",
)
@click.option("-o", "--output", metavar="FILE", default="-", help="[default: standard output]")
@text_options
def command(
    files: tuple[str, ...],
    input_format: str | None,
    to: str,
    output: str,
    encoding: str | None,
    abbreviations: tuple[str, ...],
    text_field: str | None,
    id_field: str | None,
) -> None:
    """Split raw text into sentences and tokens, without tagging it.

    \b
    Examples:
      echo "Vi köpte bl.a. mjölk. Gott:)" | stagger tokenize
      stagger tokenize book.txt --to tokens --abbreviations mine.txt
    """
    inputs = find_inputs(or_standard_input(files))
    check_target(output, [*inputs, *abbreviations])
    warn_of_extension(output, "to")
    sentences = read(
        inputs,
        input_format or (None if text_field or id_field else "text"),
        encoding=encoding,
        tokenizer=tokenizer_with(abbreviations),
        text_field=text_field,
        id_field=id_field,
    )
    write(sentences, output, to)
