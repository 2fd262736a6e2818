"""Measure the project's speed and memory goals. Each function gives rows of one table."""

import filecmp
import math
import sys
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product, starmap
from statistics import median
from typing import NamedTuple

from contest import BUNDLED, ONE_SENTENCE, Entrant
from process import STAGGER, Usage, measure
from workspace import Workspace, say

from stagger_py.engines.perceptron.engine import Perceptron
from stagger_py.evaluation import evaluate
from stagger_py.tagger import Tagger

SUC_TOKENS = 1_200_000
START_UP_ROUNDS = 5
# What passes for "the same" and for "linear".
SAME_MEMORY = 1.1
SAME_TIME_PER_TOKEN = 1.25


class Target(NamedTuple):
    subject: str
    measured: str
    ratio: float
    # What the ratio is to, and its bounds.
    relative_to: str
    at_least: float = -math.inf
    at_most: float = math.inf


def _against_efselab(subject: str, rate: float, baseline: float, at_least: float) -> Target:
    against = "efselab" if math.isnan(baseline) else f"efselab ({round(baseline, -3):,.0f})"
    return Target(subject, f"{round(rate, -3):,.0f} tokens/s", rate / baseline, against, at_least)


def _within(subject: str, value: float, limit: float, unit: str) -> Target:
    return Target(subject, f"{value:,.1f} {unit}", value / limit, f"{limit:,} {unit}", at_most=1)


def library_speed(entrants: Mapping[str, Entrant]) -> Iterator[Target]:
    baseline = entrants["efselab"].rate if "efselab" in entrants else math.nan
    for name, subject, at_least in [
        (BUNDLED, "`tag_sentences`, bundled model", 5),
        ("hmm+lexicon", "`tag_sentences`, `hmm` with the lexicon", 10),
    ]:
        if name in entrants:
            yield _against_efselab(subject, entrants[name].rate, baseline, at_least)


def pruning_loss(space: Workspace) -> Iterator[Target]:
    """What the bundled model pays for its speed, against the widest search that its weights allow.

    They know nothing of the candidates that were dropped even in training.
    """
    tagger = Tagger.load()
    assert isinstance(tagger.engine, Perceptron)
    settings = tagger.engine.settings
    settings = settings.changed({"pruning": 0, "cutoff": settings.training_cutoff})
    model = replace(tagger.engine.model, settings=settings)
    unpruned = replace(tagger, engine=replace(tagger.engine, model=model))
    fast, full = (evaluate(each, space.test, layers=()).accuracy for each in (tagger, unpruned))
    lost = 100 * (full - fast)
    subject = "Accuracy lost by pruning the search"
    yield Target(subject, f"{lost:.3f} points", lost / 0.05, "0.05 points", at_most=1)


def command_speed(space: Workspace, entrants: Mapping[str, Entrant]) -> Iterator[Target]:
    def rate(output: str, jobs: int) -> float:
        options = ("--to", output, "--jobs", jobs, "-o", space.scratch / f"{jobs}.{output}")
        return space.tokens / measure(*STAGGER, "tag", space.text, *options).seconds

    say("timing stagger tag")
    # efselab takes turns with the commands, as the machine's speed may have drifted since its row.
    peer, runs = entrants.get("efselab"), list(product(("tsv", "conllu"), (1, 2)))
    rounds = [
        [peer.time_once() if peer else math.nan, *starmap(rate, runs)] for _ in range(space.repeats)
    ]
    baseline, *medians = map(median, zip(*rounds, strict=True))
    rates = dict(zip(runs, medians, strict=True))
    for output, about, at_least in [("tsv", "", 3), ("conllu", " (lemmas, UD, names)", 1.5)]:
        one, two = rates[output, 1], rates[output, 2]
        subject = f"`stagger tag --to {output}`{about} from raw text, whole process"
        yield _against_efselab(subject, one, baseline, at_least)
        if not filecmp.cmp(space.scratch / f"1.{output}", space.scratch / f"2.{output}", False):
            sys.exit(f"error: --jobs 2 and --jobs 1 wrote different {output}.")
        measured = f"{round(two, -3):,.0f} tokens/s"
        yield Target(
            "The same with `--jobs 2`; identical output", measured, two / one, "one job", 1.6
        )


def start_up(space: Workspace) -> Iterator[Target]:
    say("timing one sentence")
    sentence = space.scratch / "one.txt"
    sentence.write_text(" ".join(ONE_SENTENCE[:-1]) + ".\n", "utf-8")
    commands = [(*STAGGER, "tag", sentence), (sys.executable, "-c", "import numpy")]
    rounds = [
        [measure(*command).seconds for command in commands]
        for _ in range(START_UP_ROUNDS * space.repeats)
    ]
    ours, numpy = map(median, zip(*rounds, strict=True))
    baseline = f"`import numpy` ({numpy:.3f} s)"
    yield Target("One sentence, start to exit", f"{ours:.3f} s", ours / numpy, baseline, at_most=4)


def memory(space: Workspace) -> Iterator[Target]:
    peaks = []
    for tokens in (1_000_000, 10_000_000):
        size = f"{tokens * space.scale:,.0f} tokens"
        say(f"measuring memory on {size}")
        usage = measure(*STAGGER, "tag", space.raw_text(tokens), "-o", "/dev/null")
        peaks.append(usage.peak_megabytes)
        yield _within(f"Peak memory, all layers, {size}", peaks[-1], 250, "MB")
    growth, ratio = f"{peaks[1] - peaks[0]:+.1f} MB", peaks[1] / peaks[0]
    yield Target("Growth in peak memory", growth, ratio, "the shorter text", at_most=SAME_MEMORY)


def training(space: Workspace) -> Iterator[Target]:
    say("timing stagger train")
    seconds = median(_train(space, space.training_corpus).seconds for _ in range(space.repeats))
    yield _within("Training on Talbanken with the lexicon, all layers", seconds, 15, "s")


def suc_size(space: Workspace) -> Iterator[Target]:
    """The corpus is raw text that the bundled model has tagged, so it is for timing only."""
    corpus = space.scratch / "large.tsv"
    usages = []
    for tokens in (SUC_TOKENS // 1000, SUC_TOKENS // 8, SUC_TOKENS):
        subject = f"Training on {tokens * space.scale:,.0f} tokens with the lexicon"
        say(subject.lower())
        measure(*STAGGER, "tag", space.raw_text(tokens), "--to", "tsv", "-o", corpus)
        usages.append(_train(space, corpus))
    tiny, eighth, whole = usages
    # Reading the lexicon takes the same time for any corpus, and would hide a faster growth.
    growth = (whole.seconds - tiny.seconds) / (eighth.seconds - tiny.seconds) / 8
    yield _within(subject, whole.seconds, 300, "s")
    yield _within("Its peak memory", whole.peak_megabytes, 4000, "MB")
    yield Target(
        f"Its time per token, less a fixed {tiny.seconds:.1f} s",
        f"{(whole.seconds - tiny.seconds) / (SUC_TOKENS * space.scale) * 1e6:.0f} µs",
        growth,
        f"an eighth of the text ({eighth.seconds:.1f} s)",
        at_most=SAME_TIME_PER_TOKEN,
    )


def _train(space: Workspace, corpus: object) -> Usage:
    model = space.scratch / "timed.stagger"
    return measure(*STAGGER, "train", corpus, "--lexicon", space.lexicon, "-o", model)
