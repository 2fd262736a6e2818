"""Keep each token's likely candidates, and note how likely each is."""

from libc.stdint cimport int32_t

import numpy as np


def shortlist(
    const int32_t[::1] rows, const int32_t[::1] offsets, const int32_t[::1] tags,
    const double[::1] probabilities, double cutoff, const double[::1] edges, double least_rival,
):
    """Token t has the tags of row `rows[t]`, and `probabilities` has one for each, in order."""
    cdef Py_ssize_t count = rows.shape[0]
    kept = np.empty((2, probabilities.shape[0]), np.int32)
    of_tokens = np.zeros((3, count + 1), np.int32)
    cdef int32_t[::1] kept_tags = kept[0], grades = kept[1]
    cdef int32_t[::1] ends = of_tokens[0], guesses = of_tokens[1], rivals = of_tokens[2]
    cdef Py_ssize_t token, i, place, first, size, best, second, done = 0, used = 0
    cdef const double* own
    cdef int32_t grade
    with nogil:
        for token in range(count):
            first = offsets[rows[token]]
            size = offsets[rows[token] + 1] - first
            own = &probabilities[done]
            done += size
            best, second = 0, -1
            for i in range(1, size):
                if own[i] > own[best]:
                    best, second = i, best
                elif second < 0 or own[i] > own[second]:
                    second = i
            guesses[token] = tags[first + best]
            rivals[token] = -1
            if second >= 0 and own[second] >= least_rival:
                rivals[token] = tags[first + second]
            for i in range(size):
                if i != best and not own[i] >= cutoff:
                    continue
                grade = 1
                for place in range(edges.shape[0]):
                    grade += own[i] > edges[place]
                place = used
                while place > ends[token] and kept_tags[place - 1] > tags[first + i]:
                    kept_tags[place], grades[place] = kept_tags[place - 1], grades[place - 1]
                    place -= 1
                kept_tags[place], grades[place] = tags[first + i], grade
                used += 1
            ends[token + 1] = used
    return of_tokens[0], kept[0, :used], kept[1, :used], of_tokens[1, :count], of_tokens[2, :count]
