"""What each feature adds to the score of a token's candidates, in log probability."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from stagger_py.arrays import IntArray, SingleArray
from stagger_py.engines.perceptron.engine import Perceptron
from stagger_py.engines.perceptron.guide import Options
from stagger_py.engines.protocol import Reason
from stagger_py.lexicon import Lattice


def reasons(engine: Perceptron, lattice: Lattice, tags: IntArray) -> list[list[Reason]]:
    """A token that the first pass settled alone gets the HMM's reasons."""
    options = engine.options(lattice)
    candidates, shortlists = lattice.token_candidates(), options.lattice.token_candidates()
    labels_of_tags = engine.model.labels.of_tags.as_matrix(engine.model.labels.count)
    found = engine.guide.explain(lattice, tags) if engine.guide else [[] for _ in tags]
    for token, rows in enumerate(_feature_rows(engine, options, tags)):
        if engine.guide and shortlists.sizes[token] == 1:
            continue
        labels = labels_of_tags[candidates[token]] / engine.temperature
        found[token] = [Reason(name, (labels @ row).tolist()) for name, row in rows.items()]
        if options.grades is not None:
            grades = options.grades[shortlists.offsets[token] : shortlists.offsets[token + 1]]
            trust = np.full(len(labels), -np.inf)
            places = np.searchsorted(candidates[token], shortlists[token])
            trust[places] = sum(row[grades] for row in rows.values()) / engine.temperature
            found[token].append(Reason("the HMM's first pass", trust.tolist()))
    return found


def _feature_rows(
    engine: Perceptron, options: Options, tags: IntArray
) -> Iterator[dict[str, SingleArray]]:
    """For each token, its features' weights for every label."""
    model, batch, scorer = engine.model, engine.encode(options), engine.model.scorer()
    program, words = model.features.program, options.lattice.words
    vectors = model.features.vector_values(options.lattice.keys)
    vector_rows = np.array([model.weights.row(key) for key in program.vector_keys.tolist()])
    for sentence, (start, end) in enumerate(pairwise(words.sentence_starts.tolist())):
        previous = before_previous = len(engine.tag_filter.tagset)
        for token in range(start, end):
            keys = scorer.feature_keys(batch, sentence, token, previous, before_previous)
            named = zip(program.templates, keys, strict=True)
            rows = {template: model.weights.row(key) for template, key in named if key}
            if len(vector_rows):
                rows["embedding"] = vectors[words.ids[token]] @ vector_rows
            yield rows
            previous, before_previous = int(tags[token]), previous
