"""`stagger tag`"""

import gc
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from stagger_py.cli import options
from stagger_py.cli.terminal import printable, show_progress
from stagger_py.cli.text_input import or_standard_input, text_options, tokenizer_with
from stagger_py.errors import StaggerError
from stagger_py.executors import Executor
from stagger_py.formats import WRITE_FORMATS, ReadOptions, find_inputs, writer_for
from stagger_py.pipeline.job import Job, choose_layers
from stagger_py.pipeline.stream import tag_to_stream
from stagger_py.pipeline.targets import check_target
from stagger_py.tagger import Tagger
from stagger_py.version import __version__

# Each task costs a cluster some milliseconds, so its batches are larger.
_CLUSTER_BATCH_TOKENS = 100_000
# Options that have no effect on what an output file holds.
_MANNER = ("files", "output", "jobs", "cluster", "overwrite", "quiet")


@click.command()
@click.argument("files", metavar="[FILE]...", nargs=-1)
@options.model_option
@options.from_option
@click.option(
    "--to",
    type=click.Choice(WRITE_FORMATS),
    metavar="FORMAT",
    default="conllu",
    show_default=True,
    help=f"The output's format: {', '.join(WRITE_FORMATS)}.",
)
@click.option(
    "-o",
    "--output",
    metavar="PATH",
    default="-",
    help="A file, or a folder that gets a file for each input.  [default: standard output]",
)
@click.option(
    "--layers",
    metavar="LIST",
    help="What to add besides tags: some of lemma,ud,names, or none.  "
    "[default: all that the model has and the format can hold]",
)
@click.option("--confidence", is_flag=True, help="Give each tag's probability; flag unknown words.")
@click.option(
    "--threshold",
    type=click.FloatRange(0, 1),
    metavar="P",
    help="Also give all tags whose probability is above P.",
)
@click.option("--preserve", is_flag=True, help="Keep the input's tags, and tag the rest.")
@options.lexicon_option
@text_options
@options.executor_options
@click.option("--overwrite", is_flag=True, help="In an output folder, redo finished files too.")
@options.quiet_option
def command(
    files: tuple[str, ...],
    model: str | None,
    input_format: str | None,
    to: str,
    output: str,
    layers: str | None,
    confidence: bool,
    threshold: float | None,
    preserve: bool,
    lexicon: tuple[str, ...],
    encoding: str | None,
    abbreviations: tuple[str, ...],
    text_field: str | None,
    id_field: str | None,
    jobs: int,
    cluster: str | None,
    overwrite: bool,
    quiet: bool,
) -> None:
    """Tag raw or tokenized text from files, folders or standard input.

    \b
    Examples:
      echo "Igår va vi å badade i sjön :)" | stagger tag
      stagger tag book.txt --to tsv -o book.tsv --jobs 4
      stagger tag posts.csv --text-field body --id-field post --to jsonl
      stagger tag corpus/ -o tagged/
    """
    executor = options.executor_for(jobs, cluster)
    reading = ReadOptions(
        input_format, "xpos", encoding, tokenizer_with(abbreviations), text_field, id_field
    )
    tagger = Tagger.load(model)
    if lexicon:
        tagger = tagger.with_lexicon(*lexicon)
    writer = writer_for(to, column=tagger.column)
    asked = None if layers is None else set(layers.replace(",", " ").split()) - {"none"}
    job = Job(
        tagger,
        writer,
        replace(reading, column=tagger.column) if preserve else reading,
        choose_layers(asked, tagger, writer),
        preserve,
        confidence,
        threshold,
    ).without_unwritable_scores()
    if cluster:
        job = replace(job, batch_tokens=_CLUSTER_BATCH_TOKENS)
    # A collection would look through the model, and copy the pages that forked workers share.
    gc.freeze()

    also_reads = [*([model] if model else []), *lexicon, *abbreviations]
    quiet = quiet or output == "-" or not sys.stderr.isatty()
    if _means_folder(output, files):
        _tag_to_folder(job, files or ["-"], output, executor, also_reads, overwrite, quiet)
    else:
        check_target(output, also_reads)
        options.warn_of_extension(output, "to")
        inputs = find_inputs(or_standard_input(files))
        with show_progress(quiet or inputs == ["-"]) as progress:
            tag_to_stream(job, inputs, output, executor, progress)


def _means_folder(output: str, files: Sequence[str]) -> bool:
    path = Path(output)
    if output in ("-", ""):
        return False
    if path.exists():
        return path.is_dir()
    if output.endswith(("/", os.sep)):
        return True
    is_many = len(files) > 1 or any(Path(f).is_dir() or f.endswith(".zip") for f in files)
    return is_many and not path.suffix


def _tag_to_folder(
    job: Job,
    files: Sequence[str],
    folder: str,
    executor: Executor,
    also_reads: list[str],
    overwrite: bool,
    quiet: bool,
) -> None:
    from stagger_py.pipeline.folder import tag_to_folder

    given = click.get_current_context().params
    settings = [__version__, *(given[name] for name in sorted(given) if name not in _MANNER)]
    with show_progress(quiet) as progress:
        report = tag_to_folder(
            job,
            files,
            folder,
            executor,
            progress,
            overwrite=overwrite,
            settings=repr(settings),
            also_reads=also_reads,
            on_failure=lambda error: print(f"error: {printable(str(error))}", file=sys.stderr),
        )
    summary = f"{folder}: {report.tagged} tagged"
    if report.skipped:
        summary += f", {report.skipped} already done (--overwrite redoes them)"
    if report.failures:
        raise StaggerError(f"{summary}, {len(report.failures)} failed. Mend those and run again.")
    if not given["quiet"]:
        click.echo(printable(summary + "."), err=True)
