cimport cython
from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t

from stagger_py.engines.perceptron.weights cimport Row, Weights

# Templates are grouped by what they depend on: see `templates.Group`.
cdef enum:
    WORD_GROUP, CONTEXT_GROUP, FIRST_ORDER_GROUP, SECOND_ORDER_GROUP


@cython.final
cdef class Batch:
    cdef const int32_t[::1] sentence_starts, word_ids
    cdef const uint32_t[:, ::1] word_values, token_values
    cdef const uint32_t[::1] anchor_bits
    cdef const float[:, ::1] vectors
    cdef const int32_t[::1] candidate_rows, candidate_offsets, candidate_tags, candidate_labels
    cdef Py_ssize_t sentence_count, token_count, longest_sentence, most_candidates
    cdef readonly object sentence_lengths


@cython.final
cdef class Scorer:
    cdef Weights weights
    cdef const int32_t[:, ::1] atoms
    cdef const int32_t[::1] atom_starts, group_starts, label_starts, tag_labels, reaches
    cdef const uint32_t[::1] seeds, vector_keys
    cdef const uint32_t[:, ::1] history_values
    cdef Py_ssize_t tag_count

    # The sentence in hand.
    cdef Batch batch
    cdef Py_ssize_t first, end
    # Where each anchor of the token `anchored` is; -1, which is outside, if it has none.
    cdef Py_ssize_t anchored
    cdef int32_t[::1] anchors
    # The candidates in hand, as positions in `batch.candidate_tags`, and the labels they have.
    cdef int32_t[::1] focus, needed
    cdef Py_ssize_t focus_count, needed_count
    cdef uint8_t[::1] is_needed
    cdef float[::1] label_scores
    cdef uint32_t[::1] keys
    cdef Row** found

    cdef void go_to(self, Py_ssize_t sentence) noexcept nogil
    cdef Py_ssize_t find_keys(
        self, int group, Py_ssize_t token, int32_t previous, int32_t before_previous
    ) noexcept nogil
    cdef Py_ssize_t labels_of(self, int32_t candidate, uint16_t* labels) noexcept nogil
    cdef void focus_on(self, Py_ssize_t count) noexcept nogil
    cdef void add_scores(
        self, int group, Py_ssize_t token, int32_t previous, int32_t before_previous, float* scores
    ) noexcept nogil
    cdef void _find_anchors(self, Py_ssize_t token) noexcept nogil
    cdef int32_t _own_label(self, Py_ssize_t i) noexcept nogil
    cdef void _add_row(self, Row* row, float scale) noexcept nogil
