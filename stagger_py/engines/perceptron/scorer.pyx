"""Score a token's candidates: hash its features, and add up their weights for each label."""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport int32_t, uint16_t, uint32_t, uint64_t

from stagger_py.engines.perceptron.hashing cimport ABSENT, BOUNDARY, finish, mix
from stagger_py.engines.perceptron.weights cimport Row, Weights, slot_of
from stagger_py.prefetch cimport prefetch

import numpy as np

# Where an atom's value is: see `templates.Source`.
cdef enum:
    OF_WORD, OF_TOKEN, OF_HISTORY


cdef struct Atom:
    int32_t source, attribute, offset, anchor


# All that a key is made from, copied to where the compiler can see that nothing changes it.
cdef struct View:
    const Atom* atoms
    const int32_t* atom_starts
    const uint32_t* seeds
    const int32_t* anchors
    const int32_t* word_ids
    const uint32_t* word_values
    const uint32_t* token_values
    const uint32_t* history_values
    Py_ssize_t word_count, token_count, history_count
    Py_ssize_t first, end, token, previous, before_previous


@cython.final
cdef class Batch:
    def __init__(self, lattice, word_values, token_values, anchor_bits, vectors, candidate_labels):
        starts = lattice.words.sentence_starts
        self.sentence_starts = starts
        self.word_ids = lattice.words.ids
        self.word_values = word_values
        self.token_values = token_values
        self.anchor_bits = anchor_bits
        self.vectors = vectors
        self.candidate_rows = lattice.candidate_rows
        self.candidate_offsets = lattice.candidates.offsets
        self.candidate_tags = lattice.candidates.tags
        self.candidate_labels = candidate_labels
        self.sentence_count = len(starts) - 1
        self.token_count = lattice.token_count
        sizes = lattice.candidates.sizes[lattice.candidate_rows]
        if not sizes.all():
            raise ValueError("a token has no candidates")
        self.sentence_lengths = np.diff(starts)
        self.longest_sentence = self.sentence_lengths.max(initial=0)
        self.most_candidates = np.diff(np.concatenate(([0], sizes.cumsum()))[starts]).max(initial=0)


@cython.final
cdef class Scorer:
    """Holds scratch space, so each thread needs its own."""

    def __cinit__(self, Weights weights not None, program, labels):
        self.weights = weights
        self.atoms = program.atoms
        self.atom_starts = program.atom_starts
        self.group_starts = program.group_starts
        self.seeds = program.seeds
        self.vector_keys = program.vector_keys
        self.reaches = np.array([anchor.reach for anchor in program.anchors], np.int32)
        self.anchors = np.empty(len(program.anchors), np.int32)
        self.history_values = labels.history_values
        self.label_starts = labels.of_tags.offsets
        self.tag_labels = labels.of_tags.tags
        self.tag_count = len(labels.of_tags)
        self.focus = np.empty(self.tag_count, np.int32)
        self.needed = np.empty(weights.label_count, np.int32)
        self.is_needed = np.zeros(weights.label_count, np.uint8)
        self.label_scores = np.zeros(weights.label_count, np.float32)
        self.keys = np.empty(len(program.seeds) + 1, np.uint32)
        self.found = <Row**>PyMem_Malloc(self.keys.shape[0] * sizeof(Row*))
        if not self.found:
            raise MemoryError

    def __dealloc__(self):
        PyMem_Free(self.found)

    def feature_keys(
        self, Batch batch not None, Py_ssize_t sentence, Py_ssize_t token,
        int32_t previous, int32_t before_previous,
    ):
        """Each template's key at a token, or 0. The tag count stands for the sentence's start."""
        self.batch = batch
        self.go_to(sentence)
        self._find_anchors(token)
        cdef View view = _view(self, token, previous, before_previous)
        return [_key(&view, template) for template in range(self.seeds.shape[0])]

    cdef void go_to(self, Py_ssize_t sentence) noexcept nogil:
        self.first = self.batch.sentence_starts[sentence]
        self.end = self.batch.sentence_starts[sentence + 1]
        self.anchored = -1

    cdef inline void _find_anchors(self, Py_ssize_t token) noexcept nogil:
        cdef Py_ssize_t anchor, step, position, stop
        self.anchored = token
        for anchor in range(self.reaches.shape[0]):
            step = 1 if self.reaches[anchor] > 0 else -1
            stop = min(max(token + self.reaches[anchor], self.first), self.end - 1) + step
            position = token + step
            while position != stop and not self.batch.anchor_bits[position] >> anchor & 1:
                position += step
            self.anchors[anchor] = -1 if position == stop else position

    cdef Py_ssize_t find_keys(
        self, int group, Py_ssize_t token, int32_t previous, int32_t before_previous
    ) noexcept nogil:
        """Put the keys of a group's features in `self.keys`, and return their number."""
        cdef Py_ssize_t template, count = 0
        cdef uint32_t key
        if group != WORD_GROUP and token != self.anchored:
            self._find_anchors(token)
        cdef View view = _view(self, token, previous, before_previous)
        cdef Row* rows = self.weights.rows
        cdef uint32_t mask = self.weights.mask
        cdef uint32_t* keys = &self.keys[0]
        for template in range(self.group_starts[group], self.group_starts[group + 1]):
            key = keys[count] = _key(&view, template)
            prefetch(&rows[key & mask])
            count += key != ABSENT
        return count

    cdef Py_ssize_t labels_of(self, int32_t candidate, uint16_t* labels) noexcept nogil:
        cdef int32_t tag = self.batch.candidate_tags[candidate]
        cdef Py_ssize_t i, count = 0
        for i in range(self.label_starts[tag], self.label_starts[tag + 1]):
            labels[count] = self.tag_labels[i]
            count += 1
        if self.batch.candidate_labels.shape[0]:
            labels[count] = self.batch.candidate_labels[candidate]
            count += 1
        return count

    cdef void focus_on(self, Py_ssize_t count) noexcept nogil:
        """List the labels of the first `count` candidates in `self.focus`."""
        cdef Py_ssize_t i, j, needed = 0
        cdef int32_t tag, label
        cdef bint has_own = self.batch.candidate_labels.shape[0] > 0
        self.focus_count = count
        for i in range(count):
            tag = self.batch.candidate_tags[self.focus[i]]
            for j in range(self.label_starts[tag] - has_own, self.label_starts[tag + 1]):
                if j < self.label_starts[tag]:
                    label = self.batch.candidate_labels[self.focus[i]]
                else:
                    label = self.tag_labels[j]
                if not self.is_needed[label]:
                    self.is_needed[label] = True
                    self.needed[needed] = label
                    needed += 1
        for i in range(needed):
            self.is_needed[self.needed[i]] = False
        self.needed_count = needed

    cdef void add_scores(
        self, int group, Py_ssize_t token, int32_t previous, int32_t before_previous, float* scores
    ) noexcept nogil:
        """Add what a group's features give each candidate in focus."""
        cdef Py_ssize_t i, j, count = self.find_keys(group, token, previous, before_previous)
        cdef Row* rows = self.weights.rows
        cdef uint32_t mask = self.weights.mask
        cdef Row* row
        cdef int32_t tag
        cdef float total
        cdef Py_ssize_t found = 0
        cdef Py_ssize_t first_tag = self._own_label(0)
        cdef Py_ssize_t last_tag = self._own_label(self.focus_count - 1)
        # Three rounds, so that the cache misses of all the features overlap.
        for i in range(count):
            row = slot_of(rows, mask, self.keys[i])
            prefetch(&self.weights.values[row.start])
            if row.size != self.weights.label_count:
                prefetch(&self.weights.labels[row.start])
            elif row.size > 16:
                # The parts, which come first, and the tags of the first and the last candidate.
                prefetch(&self.weights.values[row.start + 16])
                prefetch(&self.weights.values[row.start + first_tag])
                prefetch(&self.weights.values[row.start + last_tag])
            self.found[found] = row
            found += row.key != 0
        for i in range(self.needed_count):
            self.label_scores[self.needed[i]] = 0
        for i in range(found):
            self._add_row(self.found[i], 1)
        if group == WORD_GROUP:
            for i in range(self.vector_keys.shape[0]):
                total = self.batch.vectors[self.batch.word_ids[token], i]
                if total != 0:
                    self._add_row(slot_of(rows, mask, self.vector_keys[i]), total)
        for i in range(self.focus_count):
            tag = self.batch.candidate_tags[self.focus[i]]
            total = 0
            for j in range(self.label_starts[tag], self.label_starts[tag + 1]):
                total += self.label_scores[self.tag_labels[j]]
            if self.batch.candidate_labels.shape[0]:
                total += self.label_scores[self.batch.candidate_labels[self.focus[i]]]
            scores[i] += total

    cdef inline int32_t _own_label(self, Py_ssize_t i) noexcept nogil:
        return self.tag_labels[self.label_starts[self.batch.candidate_tags[self.focus[i]] + 1] - 1]

    cdef inline void _add_row(self, Row* row, float scale) noexcept nogil:
        cdef const float* values = &self.weights.values[row.start]
        cdef const uint16_t* labels = &self.weights.labels[row.start]
        cdef const int32_t* needed = &self.needed[0]
        cdef float* scores = &self.label_scores[0]
        cdef Py_ssize_t i, size = row.size
        if size != self.weights.label_count:
            for i in range(size):
                scores[labels[i]] += values[i] * scale
        elif 4 * self.needed_count > size:
            for i in range(size):
                scores[i] += values[i] * scale
        else:
            for i in range(self.needed_count):
                scores[needed[i]] += values[needed[i]] * scale


# An empty table has no first cell, but then no atom leads to it either.
@cython.boundscheck(False)
cdef inline View _view(
    Scorer scorer, Py_ssize_t token, int32_t previous, int32_t before_previous
) noexcept nogil:
    return View(
        <const Atom*>&scorer.atoms[0, 0], &scorer.atom_starts[0], &scorer.seeds[0],
        &scorer.anchors[0], &scorer.batch.word_ids[0],
        &scorer.batch.word_values[0, 0], &scorer.batch.token_values[0, 0],
        &scorer.history_values[0, 0],
        scorer.batch.word_values.shape[1], scorer.batch.token_count, scorer.tag_count + 1,
        scorer.first, scorer.end, token, previous, before_previous,
    )


cdef inline uint32_t _key(const View* view, Py_ssize_t template) noexcept nogil:
    cdef uint64_t state = view.seeds[template]
    cdef Py_ssize_t i, position
    cdef Atom atom
    cdef uint32_t value
    for i in range(view.atom_starts[template], view.atom_starts[template + 1]):
        atom = view.atoms[i]
        position = view.token + atom.offset if atom.anchor < 0 else view.anchors[atom.anchor]
        if atom.source == OF_HISTORY:
            position = view.previous if atom.offset == -1 else view.before_previous
            value = view.history_values[atom.attribute * view.history_count + position]
        elif position < view.first or position >= view.end:
            value = BOUNDARY
        elif atom.source == OF_WORD:
            value = view.word_values[atom.attribute * view.word_count + view.word_ids[position]]
        else:
            value = view.token_values[atom.attribute * view.token_count + position]
        if value == ABSENT:
            return ABSENT
        state = mix(state, value)
    return finish(state)
