"""`stagger convert`"""

import click

from stagger_py import formats
from stagger_py.cli.options import from_option, warn_of_extension
from stagger_py.cli.text_input import or_standard_input, text_options, tokenizer_with
from stagger_py.pipeline.targets import check_target


@click.command("convert")
@click.argument("files", metavar="[FILE]...", nargs=-1)
@from_option
@click.option(
    "--to",
    "output_format",
    type=click.Choice(formats.WRITE_FORMATS),
    metavar="FORMAT",
    default="conllu",
    show_default=True,
    help=f"The output's format: {', '.join(formats.WRITE_FORMATS)}.",
)
@click.option("-o", "--output", metavar="PATH", default="-", help="Write to this file.")
@click.option(
    "--column",
    metavar="NAME",
    default="xpos",
    show_default=True,
    help="The column that holds the tag: xpos, upos, feats, deprel or a number from 1.",
)
@text_options
def command(
    files: tuple[str, ...],
    input_format: str | None,
    output_format: str,
    output: str,
    column: str,
    encoding: str | None,
    abbreviations: tuple[str, ...],
    text_field: str | None,
    id_field: str | None,
) -> None:
    """Convert between formats, without tagging.

    Files may be compressed, or be folders or zip files. With none, standard input is read.

    \b
    Example:
      stagger convert suc3.xml.bz2 --to conllu -o suc3.conllu
    """
    sources = formats.find_inputs(or_standard_input(files))
    check_target(output, [*sources, *abbreviations])
    warn_of_extension(output, "output_format")
    sentences = formats.read(
        sources,
        input_format,
        column=column,
        encoding=encoding,
        tokenizer=tokenizer_with(abbreviations),
        text_field=text_field,
        id_field=id_field,
    )
    formats.write(sentences, output, output_format, column=column)
