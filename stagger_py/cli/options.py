"""Options that several commands share. Importing this must stay cheap: `stagger tag` does."""

import logging
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click
from click.core import ParameterSource

from stagger_py.errors import SettingError
from stagger_py.formats import READ_FORMATS, WRITE_FORMATS

if TYPE_CHECKING:
    from stagger_py.evaluation import Split
    from stagger_py.executors import Executor
    from stagger_py.sentence import Sentence

_Command = TypeVar("_Command", bound=Callable[..., Any])
_log = logging.getLogger(__name__)


def combined(*options: Callable[[Any], Any]) -> Callable[[_Command], _Command]:
    """One decorator that adds these options, in this order."""

    def decorate(command: _Command) -> _Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


def parse_settings(pairs: Iterable[str]) -> dict[str, str]:
    settings = {}
    for pair in pairs:
        key, equals, value = pair.partition("=")
        if not (key and equals):
            raise SettingError(f"expected a setting as KEY=VALUE, such as beam=4, found {pair!r}.")
        settings[key.strip()] = value.strip()
    return settings


def warn_of_extension(output: str, parameter: str) -> None:
    """It is easy to assume that the format follows the output's name, but it does not."""
    context = click.get_current_context()
    if context.get_parameter_source(parameter) is ParameterSource.DEFAULT:
        written, suffixes = context.params[parameter], Path(output).suffixes[-2:]
        for name in (suffix[1:] for suffix in suffixes):
            if name in WRITE_FORMATS and name != written:
                _log.warning("writing %s to %s. For %s, give --to %s.", written, output, name, name)


def _files_option(name: str, about: str) -> Callable[[Any], Any]:
    return click.option(name, metavar="FILE", multiple=True, help=f"{about} May be repeated.")


model_option = click.option(
    "-m", "--model", metavar="MODEL", help="A model file.  [default: the bundled Swedish model]"
)
from_option = click.option(
    "--from",
    "input_format",
    type=click.Choice(READ_FORMATS),
    metavar="FORMAT",
    help=f"The input's format: {', '.join(READ_FORMATS)}.  [default: detected]",
)
encoding_option = click.option(
    "--encoding", metavar="NAME", help="The encoding of the input files.  [default: detected]"
)
lexicon_option = _files_option("--lexicon", "A lexicon: form, lemma and tag, or SALDO.")
json_option = click.option("--json", "as_json", is_flag=True, help="Write the result as JSON.")
quiet_option = click.option("-q", "--quiet", is_flag=True, help="Show no progress.")
engine_option = click.option(
    "--engine",
    metavar="NAME",
    default="perceptron",
    show_default=True,
    help="perceptron, stagger, hmm, hall, nivre, granska, brants, reductionist or most-frequent.",
)
tagset_option = click.option(
    "--tagset",
    type=click.Choice(["full", "small"]),
    default="full",
    show_default=True,
    help="Whole tags, or word classes only.",
)

# All but `input_format` are named as the arguments of `training.train`.
training_options = combined(
    click.option(
        "--set",
        "settings",
        metavar="KEY=VALUE",
        multiple=True,
        callback=lambda context, parameter, pairs: parse_settings(pairs),
        help="Change a setting of the engine. May be repeated.",
    ),
    lexicon_option,
    _files_option("--embeddings", "Word vectors, as features."),
    _files_option("--clusters", "Word clusters, as features."),
    click.option("--features", metavar="FILE", help="Feature templates, in TOML."),
    click.option(
        "--column",
        metavar="NAME",
        default="xpos",
        show_default=True,
        help="The column that holds the tag: xpos, upos, feats, deprel or a number from 1.",
    ),
    tagset_option,
    click.option(
        "--seed",
        type=click.IntRange(0, 2**32 - 1),
        metavar="N",
        default=1,
        show_default=True,
        help="The same data and seed give the same model.",
    ),
    from_option,
    encoding_option,
)

split_options = combined(
    click.option("--fold", type=int, metavar="K", help="Use only this fold, counted from 0."),
    click.option("--folds", type=int, metavar="N", help="The number of folds.  [default: 10]"),
    click.option("--split", type=click.Choice(["suc3"]), help="Use SUC 3's fixed split."),
)


def chosen_split(
    sentences: Iterable["Sentence"], fold: int | None, folds: int | None, split: str | None
) -> tuple["Split", str]:
    """The parts that `split_options` ask for, and a line that says what they are.

    Without those options, the training part and the test part are both the whole corpus.
    """
    from stagger_py.evaluation import Folds, Split, suc3_split

    if split and (fold, folds) != (None, None):
        raise SettingError("--split cannot be combined with --fold or --folds.")
    if split:
        return suc3_split(sentences), "SUC 3's fixed split"
    if fold is not None:
        divided = Folds(sentences, 10 if folds is None else folds)
        return divided.split(fold), f"fold {fold} of {divided.description}"
    if folds is not None:
        raise SettingError("--folds needs --fold K here. To run all folds, use `stagger crossval`.")
    everything = list(sentences)
    return Split(everything, [], everything), ""


executor_options = combined(
    click.option(
        "-j",
        "--jobs",
        type=click.IntRange(0, 1024),
        metavar="N",
        default=1,
        show_default=True,
        help="The number of worker processes. 0 means one for each core.",
    ),
    click.option("--cluster", metavar="ADDRESS", help="Run on the Dask cluster at this address."),
)


def executor_for(jobs: int, cluster: str | None) -> "Executor":
    from stagger_py.executors import local_executor

    if cluster is None:
        return local_executor(jobs)
    if jobs != 1:
        raise SettingError("--jobs cannot be combined with --cluster, whose workers are all used.")
    from stagger_py.integrations.dask_cluster import ClusterExecutor

    # Dask logs tracebacks of the faults that we report in one line.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    return ClusterExecutor(cluster)
