"""Turn words, their pieces and their sets of tags into the 32-bit values of attributes."""

from cpython.unicode cimport Py_UNICODE_ISDIGIT, Py_UNICODE_ISLOWER, Py_UNICODE_ISUPPER
from libc.stdint cimport int32_t, uint32_t, uint64_t

import numpy as np

cdef enum:
    SEED = 0x5747
    LONGEST_SHAPE = 6


def hash_slices(
    const uint32_t[::1] letters, const int32_t[::1] offsets,
    const int32_t[::1] starts, const int32_t[::1] ends,
):
    """The hash of `word[start:end]` for each word; absent if that reaches outside the word."""
    found = np.zeros(starts.shape[0], np.uint32)
    cdef uint32_t[::1] hashes = found
    cdef Py_ssize_t i, position
    cdef uint64_t state
    with nogil:
        for i in range(starts.shape[0]):
            if 0 <= starts[i] <= ends[i] <= offsets[i + 1] - offsets[i]:
                state = SEED
                for position in range(offsets[i] + starts[i], offsets[i] + ends[i]):
                    state = mix(state, letters[position])
                hashes[i] = finish(state)
    return found


def hash_shapes(list texts not None):
    """The hash of each text with runs of capitals, small letters and digits as X, x and 9."""
    found = np.empty(len(texts), np.uint32)
    cdef uint32_t[::1] hashes = found
    cdef Py_ssize_t i, length
    cdef Py_UCS4 character, previous
    cdef uint64_t state
    for i in range(len(texts)):
        state, previous, length = SEED, 0, 0
        for character in <str?>texts[i]:
            if Py_UNICODE_ISLOWER(character):
                character = "x"
            elif Py_UNICODE_ISUPPER(character):
                character = "X"
            elif Py_UNICODE_ISDIGIT(character):
                character = "9"
            if character != previous and length < LONGEST_SHAPE:
                state = mix(state, character)
                length += 1
            previous = character
        hashes[i] = finish(state)
    return found


def hash_sets(
    const int32_t[::1] offsets, const int32_t[::1] members, const int32_t[::1] rows,
    const int32_t[::1] images,
):
    """The hash of each row's members after mapping by `images`, without repeats in a row."""
    found = np.empty(rows.shape[0], np.uint32)
    cdef uint32_t[::1] hashes = found
    cdef Py_ssize_t i, position
    cdef int32_t previous
    cdef uint64_t state
    with nogil:
        for i in range(rows.shape[0]):
            state, previous = SEED, -1
            for position in range(offsets[max(rows[i], 0)], offsets[rows[i] + 1]):
                if images[members[position]] != previous:
                    previous = images[members[position]]
                    state = mix(state, previous)
            hashes[i] = finish(state)
    return found
