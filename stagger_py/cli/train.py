"""`stagger train`: learn a model from annotated corpora."""

import logging
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click
from click.core import ParameterSource

from stagger_py.cli.options import (
    chosen_split,
    engine_option,
    quiet_option,
    split_options,
    training_options,
)
from stagger_py.cli.terminal import show_progress
from stagger_py.errors import InputError, SettingError
from stagger_py.formats import find_inputs, read, source_name
from stagger_py.output_file import check_output
from stagger_py.sentence import Sentence

_log = logging.getLogger(__name__)


def _parse_weights(pairs: Iterable[str]) -> dict[str, float]:
    try:
        return {name: float(weight) for name, weight in (pair.rsplit("=", 1) for pair in pairs)}
    except ValueError:
        raise SettingError("expected a weight as FILE=NUMBER, such as mine.tsv=3.") from None


@click.command()
@click.argument("corpora", metavar="CORPUS...", nargs=-1, required=True)
@click.option("-o", "--output", metavar="MODEL", required=True, help="The model file to write.")
@engine_option
@click.option("--dev", metavar="FILE", help="Tune on this.  [default: a slice of the corpus]")
@training_options
@click.option(
    "--weight",
    "weights",
    metavar="FILE=N",
    multiple=True,
    callback=lambda context, parameter, pairs: _parse_weights(pairs),
    help="Count one of the corpora N times. May be repeated.",
)
@click.option("--init", metavar="MODEL", help="Adapt this model; `bundled` is the Swedish one.")
@click.option(
    "--layers",
    metavar="LIST",
    help="What to learn besides tags: lemma, ud and names with commas, or none.  "
    "[default: all that the corpus has]",
)
@split_options
@quiet_option
@click.pass_context
def command(
    context: click.Context,
    /,
    corpora: tuple[str, ...],
    output: str,
    engine: str,
    dev: str | None,
    init: str | None,
    layers: str | None,
    input_format: str | None,
    fold: int | None,
    folds: int | None,
    split: str | None,
    quiet: bool,
    **options: Any,
) -> None:
    """Train a model on annotated corpora.

    `stagger info --engine NAME` lists what --set can change.

    \b
    Examples:
      stagger train train.conllu --dev dev.conllu --lexicon saldo.tsv.gz -o my.stagger
      stagger train suc/ --fold 0 --engine hmm -o fold0.stagger
      stagger train my-blogs.tsv --init bundled -o blogs.stagger
    """
    from stagger_py.engines import family_of
    from stagger_py.model_file import check_replaceable
    from stagger_py.training import model_to_adapt, train

    def sentences_of(*sources: str) -> list[Sentence]:
        sentences: list[Sentence] = []
        for file in find_inputs(sources):
            before = len(sentences)
            sentences += read(file, input_format, column=column, encoding=options["encoding"])
            if len(sentences) == before:
                raise InputError("the corpus is empty: it has no sentences.", source_name(file))
        return sentences

    def is_given(option: str) -> bool:
        return context.get_parameter_source(option) is not ParameterSource.DEFAULT

    resources = [*options["lexicon"], *options["embeddings"], *options["clusters"]]
    files = find_inputs(corpora)
    check_output(output, [*files, *resources, dev, init, options["features"]])
    check_replaceable(output)
    if dev and Path(dev).resolve() in {Path(file).resolve() for file in files}:
        _log.warning("%s is both trained and tuned on, so the tuning will mislead.", dev)
    earlier = model_to_adapt(init)
    if earlier:
        engine = engine if is_given("engine") else earlier.engine_name
        options["column"] = options["column"] if is_given("column") else earlier.column
    column = options["column"]
    # A mistyped setting should not have to wait for a large corpus to be read.
    family_of(engine).PRESETS[engine].changed(options["settings"])
    with show_progress(quiet) as progress:
        progress.update("reading", 0, None)
        parts, description = chosen_split(sentences_of(*corpora), fold, folds, split)
        if description:
            progress.report(f"training on {description}")
        tagger = train(
            parts.train,
            engine,
            dev=sentences_of(dev) if dev else parts.dev or None,
            init=earlier,
            layers=None if layers is None else set(layers.split(",")) - {"none"},
            progress=progress,
            **options,
        )
        tagger.save(output)
        progress.report(f"wrote {output}")
