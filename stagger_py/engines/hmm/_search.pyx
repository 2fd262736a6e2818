"""Viterbi and forward-backward over states that are pairs of tags.

A sentence is followed by one more column, which has only the boundary. The states of a column are
laid out as a table, with a row for each tag of the column before it.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, exp, log
from libc.stdint cimport int32_t, uint8_t

from stagger_py.prefetch cimport prefetch

import numpy as np

cdef enum:
    # A sentence with more states than this is searched in parts, as if each were a sentence.
    MAX_STATES = 1 << 20
    # So that a choice fits in a byte.
    MAX_CHOICES = 256


cdef struct Column:
    Py_ssize_t size
    const int32_t* tags
    const double* scores
    const int32_t* before_rows
    const int32_t* after_rows


# A state that is within the beam, with its row of transitions and its first tag's choice.
cdef struct Source:
    double score
    const float* row
    Py_ssize_t choice


cdef class Search:
    """One call's view of a batch and a model. `Choices` has at most MAX_CHOICES in a row."""

    cdef const int32_t[::1] sentence_starts, token_rows, offsets, tags, before_rows, after_rows
    cdef const double[::1] scores
    cdef const int32_t[:, ::1] context_rows
    cdef const float[:, ::1] before, after
    cdef object transitions
    cdef int32_t boundary_tag, zero_row
    cdef double zero_score
    # The part being searched, and the states searched since the last look for Ctrl-C.
    cdef Py_ssize_t start, end, unchecked

    def __init__(self, sentence_starts, choices, transitions, before, after):
        self.sentence_starts, self.token_rows = sentence_starts, choices.token_rows
        self.offsets, self.tags, self.scores = choices.offsets, choices.tags, choices.scores
        self.before, self.before_rows = before.logs, before.rows[choices.readings]
        self.after, self.after_rows = after.logs, after.rows[choices.readings]
        self.transitions, self.context_rows = transitions, transitions.rows
        self.boundary_tag = len(transitions.rows) - 1

    def best_tags(self, double beam):
        """The likeliest tags, from no state more than `beam` below its column's best."""
        cdef const float[:, ::1] logs = self.transitions.logs
        found = np.empty(self.token_rows.shape[0], np.int32)
        cdef int32_t[::1] tags = found
        cdef double[::1] scores = np.empty(2 * MAX_CHOICES * MAX_CHOICES)
        cdef uint8_t[::1] pointers = np.empty(MAX_STATES, np.uint8)
        cdef Py_ssize_t sentence
        self.end = 0
        with nogil:
            for sentence in range(self.sentence_starts.shape[0] - 1):
                while self._next_part(sentence):
                    self._viterbi(logs, beam, &scores[0], &pointers[0], &tags[0])
        return found

    def posteriors(self, const int32_t[::1] token_offsets, bint with_totals=True):
        """The probability of each choice of each token, and each sentence's log probability.

        Without the totals, which are then zeros, a column with nothing to choose costs nothing.
        """
        cdef const float[:, ::1] table = self.transitions.probabilities
        found = np.zeros(token_offsets[self.token_rows.shape[0]])
        found_logs = np.zeros(self.sentence_starts.shape[0] - 1)
        cdef double[::1] posteriors = found, totals = found_logs, states = np.empty(MAX_STATES)
        cdef Py_ssize_t sentence
        cdef double* last
        self.end = 0
        with nogil:
            for sentence in range(totals.shape[0]):
                while self._next_part(sentence):
                    last = self._forward(
                        table, &states[0], &totals[sentence] if with_totals else NULL
                    )
                    self._backward(table, last, &token_offsets[0], &posteriors[0])
        return found, found_logs

    cdef bint _next_part(self, Py_ssize_t sentence) except -1 nogil:
        cdef Py_ssize_t size, previous = 1, states = 0
        self.start = self.end
        while self.end < self.sentence_starts[sentence + 1]:
            size = self.offsets[self.token_rows[self.end] + 1]
            size -= self.offsets[self.token_rows[self.end]]
            if states + size * previous + MAX_CHOICES >= MAX_STATES:
                break
            states += size * previous
            previous = size
            self.end += 1
        self.unchecked += states
        if self.unchecked >= MAX_STATES:
            self.unchecked = 0
            with gil:
                PyErr_CheckSignals()
        return self.end > self.start

    cdef inline Column _column(self, Py_ssize_t token) noexcept nogil:
        if not self.start <= token < self.end:
            return Column(1, &self.boundary_tag, &self.zero_score, &self.zero_row, &self.zero_row)
        cdef Py_ssize_t row = self.token_rows[token], first = self.offsets[row]
        return Column(
            self.offsets[row + 1] - first, &self.tags[first], &self.scores[first],
            &self.before_rows[first], &self.after_rows[first],
        )

    cdef inline void _prefetch(self, Py_ssize_t token) noexcept nogil:
        """The factors between a later token and the one before it, which are seldom in cache."""
        cdef Column second = self._column(token - 1), third = self._column(token)
        cdef Py_ssize_t b, c
        if second.size * third.size > 1:
            for b in range(second.size):
                for c in range(third.size):
                    prefetch(&self.before[third.before_rows[c], second.tags[b]])
                    prefetch(&self.after[second.after_rows[b], third.tags[c]])

    cdef inline double _emission(
        self, Column* second, Py_ssize_t b, Column* third, Py_ssize_t c
    ) noexcept nogil:
        return (
            third.scores[c]
            + self.before[third.before_rows[c], second.tags[b]]
            + self.after[second.after_rows[b], third.tags[c]]
        )

    cdef void _viterbi(
        self, const float[:, ::1] logs, double beam, double* old, uint8_t* pointers, int32_t* tags
    ) noexcept nogil:
        cdef double* new = old + MAX_CHOICES * MAX_CHOICES
        cdef Column first, second = self._column(-1), third = second
        cdef Py_ssize_t token, a, b, c, i, live, state, best_state = 0
        cdef double score, arriving, best = 0, least
        cdef Source[MAX_CHOICES] sources
        cdef const float* row
        old[0] = 0
        for token in range(self.start, self.end + 1):
            first, second, third = second, third, self._column(token)
            if first.size * second.size * third.size == 1:
                # With nothing to choose, every path gains the same.
                pointers[0] = 0
                pointers += 1
                continue
            least, best, best_state = best - beam, -INFINITY, 0
            for b in range(second.size):
                live = 0
                for a in range(first.size):
                    row = &logs[self.context_rows[first.tags[a], second.tags[b]], 0]
                    sources[live] = Source(old[a * second.size + b], row, a)
                    live += sources[live].score >= least
                for c in range(third.size):
                    score, a, state = -INFINITY, 0, b * third.size + c
                    for i in range(live):
                        arriving = sources[i].score + sources[i].row[third.tags[c]]
                        a = sources[i].choice if arriving > score else a
                        score = max(arriving, score)
                    score += self._emission(&second, b, &third, c)
                    new[state], pointers[state] = score, a
                    best_state = state if score > best else best_state
                    best = max(score, best)
            pointers += second.size * third.size
            old, new = new, old
        b, c = best_state, 0
        for token in range(self.end - 1, self.start - 1, -1):
            second = self._column(token)
            tags[token] = second.tags[b]
            pointers -= second.size * third.size
            b, c, third = pointers[b * third.size + c], b, second

    cdef double* _forward(
        self, const float[:, ::1] table, double* old, double* log_total
    ) noexcept nogil:
        """Fill in each column's states, scaled to sum to one, and return the last column's."""
        cdef Column first, second = self._column(-1), third = second
        cdef Py_ssize_t token, a, b, c
        cdef double total, arriving
        cdef double* new
        old[0] = 1
        for token in range(self.start, self.end + 1):
            first, second, third = second, third, self._column(token)
            new, total = old + first.size * second.size, 0
            self._prefetch(token + 4)
            if second.size * third.size == 1 and not log_total:
                new[0], old = 1, new
                continue
            for b in range(second.size):
                self._arrive(table, old, &first, &second, b, &third, &new[b * third.size])
                for c in range(third.size):
                    arriving = new[b * third.size + c]
                    new[b * third.size + c] = arriving * exp(self._emission(&second, b, &third, c))
                    total += new[b * third.size + c]
            if log_total:
                log_total[0] += log(total)
            total = 1 / total
            for a in range(second.size * third.size):
                new[a] *= total
            old = new
        return old

    cdef void _backward(
        self, const float[:, ::1] table, double* new, const int32_t* offsets, double* posteriors
    ) noexcept nogil:
        """Hand each state's posterior back to the states before it, as they contributed to it."""
        cdef Column first = self._column(self.end - 1), second = self._column(-1), third
        cdef Py_ssize_t token, a, b, c
        cdef double[MAX_CHOICES] shares
        cdef double total
        cdef double* old
        cdef const float* row
        for token in range(self.end - 1, self.start - 1, -1):
            first, second, third = self._column(token - 1), first, second
            old = new - first.size * second.size
            if first.size * second.size == 1:
                old[0] = posteriors[offsets[token]] = 1
                new = old
                continue
            for b in range(second.size):
                self._arrive(table, old, &first, &second, b, &third, shares)
                for c in range(third.size):
                    shares[c] = new[b * third.size + c] / shares[c] if shares[c] > 1e-250 else 0
                for a in range(first.size):
                    row = &table[self.context_rows[first.tags[a], second.tags[b]], 0]
                    total = 0
                    for c in range(third.size):
                        total += row[third.tags[c]] * shares[c]
                    old[a * second.size + b] *= total
                    posteriors[offsets[token] + b] += old[a * second.size + b]
            new = old

    cdef inline void _arrive(
        self, const float[:, ::1] table, const double* old, Column* first, Column* second,
        Py_ssize_t b, Column* third, double* arriving,
    ) noexcept nogil:
        """The probability that flows into each state whose first tag is choice `b`."""
        cdef Py_ssize_t a, c
        cdef const float* row
        for c in range(third.size):
            arriving[c] = 0
        for a in range(first.size):
            row = &table[self.context_rows[first.tags[a], second.tags[b]], 0]
            for c in range(third.size):
                arriving[c] += old[a * second.size + b] * row[third.tags[c]]
