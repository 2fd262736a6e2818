"""Measure our engines beside other taggers, and against the project's goals.

Writes Markdown to standard output. Needs Linux or macOS, and an otherwise idle machine.

\b
Example:
  python scripts/benchmark --data DATA --plot docs/speed.svg > tables.md
"""

import tempfile
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import click
import report
import targets
from contest import BUNDLED, SYSTEM_NAMES, time_tagging, train_and_score
from workspace import Workspace

from stagger_py.errors import StaggerError
from stagger_py.output_file import check_output

INDEPENDENT_PARTS = {
    "start-up": targets.start_up,
    "training": targets.training,
    "suc-size": targets.suc_size,
}
PARTS = ("table", "library", "command", "memory", *INDEPENDENT_PARTS)


@click.command(help=__doc__)
@click.option(
    "--data",
    envvar="STAGGER_DATA",
    required=True,
    type=click.Path(exists=True, file_okay=False, resolve_path=True, path_type=Path),
    help="The folder of corpora (see docs/data.md).  [default: STAGGER_DATA]",
)
@click.option(
    "--cache",
    default=Path.home() / ".cache/stagger-benchmark",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    help="Where the peers' trained models are kept.  [default: ~/.cache/stagger-benchmark]",
)
@click.option(
    "--only", "parts", multiple=True, type=click.Choice(PARTS), help="A part. May be repeated."
)
@click.option(
    "--system",
    "systems",
    multiple=True,
    type=click.Choice(SYSTEM_NAMES),
    help="A row of the table. May be repeated.",
)
@click.option("--repeats", default=3, show_default=True, type=click.IntRange(1))
@click.option(
    "--scale",
    default=1.0,
    type=click.FloatRange(0, 1, min_open=True),
    help="Shrink the texts to this share, to try the script out.",
)
@click.option("--plot", type=click.Path(path_type=Path), help="An SVG or PNG file to draw in.")
def main(
    data: Path,
    cache: Path,
    parts: tuple[str, ...],
    systems: tuple[str, ...],
    repeats: int,
    scale: float,
    plot: Path | None,
) -> None:
    parts = parts or PARTS
    if plot and not ("table" in parts and plot.suffix in (".svg", ".png")):
        raise click.UsageError("--plot needs the part `table`, and a name ending in .svg or .png.")
    if plot and not find_spec("matplotlib"):
        raise click.UsageError("--plot needs matplotlib: pip install '.[report]'")
    names = set(systems or SYSTEM_NAMES) if "table" in parts else set()
    names |= {BUNDLED, "hmm+lexicon", "efselab"} if "library" in parts else set()
    names |= {"efselab"} if "command" in parts else set()
    if plot:
        check_output(plot)
    with tempfile.TemporaryDirectory() as scratch:
        space = Workspace(data, cache, Path(scratch), repeats, scale)
        # Nothing here is measured by the clock on the wall, so the two may run side by side.
        with ThreadPoolExecutor(1) as background:
            memory = background.submit(list, targets.memory(space) if "memory" in parts else [])
            entrants = train_and_score(space, names) if names else {}
        if entrants:
            time_tagging(space, entrants.values())
        print(report.machine(entrants, repeats))
        if scale < 1:
            print(f"A trial run on {scale:.0%} of each text: these figures prove nothing.\n")
        if "table" in parts:
            print(report.contest_table(entrants.values()), flush=True)
        if plot and entrants:
            report.plot(entrants.values(), plot)
        rows = []
        if "library" in parts:
            rows += [*targets.library_speed(entrants), *targets.pruning_loss(space)]
        rows += targets.command_speed(space, entrants) if "command" in parts else []
        rows += memory.result()
        for part, run in INDEPENDENT_PARTS.items():
            rows += run(space) if part in parts else []
        if rows:
            print(report.target_table(rows), end="")


try:
    main()
except (StaggerError, OSError) as error:
    raise SystemExit(f"error: {error}") from None
