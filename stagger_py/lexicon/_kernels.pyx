"""The loops over tokens and word types behind `words.py` and `tag_sets.py`."""

from cpython.unicode cimport Py_UNICODE_ISLOWER, Py_UNICODE_ISUPPER
from libc.stdint cimport int32_t, uint8_t

import numpy as np

from stagger_py.errors import InputError

cdef enum:
    NONE, LOWER, CAPITALISED, UPPER, MIXED


def number_forms(list sentences not None):
    """The distinct forms, each token's index among them, and where each sentence starts."""
    cdef dict numbers = {}
    cdef Py_ssize_t s, position = 0
    starts = np.zeros(len(sentences) + 1, np.int32)
    cdef int32_t[::1] sentence_starts = starts
    for s in range(len(sentences)):
        sentence_starts[s + 1] = sentence_starts[s] + len(<list?>sentences[s])
    ids = np.empty(sentence_starts[len(sentences)], np.int32)
    cdef int32_t[::1] form_ids = ids
    for s in range(len(sentences)):
        for form in (<list>sentences[s])[:sentence_starts[s + 1] - sentence_starts[s]]:
            number = numbers.get(form) if type(form) is str else numbers.get(_as_str(form))
            if number is None:
                if not form:
                    raise InputError("a token is empty: each needs at least one character.")
                number = numbers[str(form)] = len(numbers)
            form_ids[position] = number
            position += 1
    return list(numbers), ids, starts


cdef str _as_str(form):
    if not isinstance(form, str):
        raise TypeError(f"a token must be a str, not {type(form).__name__}")
    return str(form)


def capitals_of(list forms not None):
    found = np.empty(len(forms), np.uint8)
    cdef uint8_t[::1] capitals = found
    cdef Py_ssize_t i, lower, upper
    cdef bint starts_upper
    cdef Py_UCS4 character
    for i in range(len(forms)):
        lower = upper = starts_upper = 0
        for character in <str?>forms[i]:
            if "a" <= character <= "z" or Py_UNICODE_ISLOWER(character):
                lower += 1
            elif Py_UNICODE_ISUPPER(character):
                starts_upper |= lower == 0
                upper += 1
        if upper == 0:
            capitals[i] = LOWER if lower else NONE
        elif lower == 0:
            capitals[i] = UPPER
        else:
            capitals[i] = CAPITALISED if starts_upper else MIXED
    return found


def merge_rows(
    const int32_t[::1] offsets, const int32_t[::1] tags, const int32_t[::1] rows,
    const int32_t[::1] other_offsets, const int32_t[::1] other_tags, const int32_t[::1] other_rows,
    Py_ssize_t room,
):
    """The sorted union of each pair of rows, as offsets and tags. Row -1 is empty."""
    merged_offsets = np.zeros(rows.shape[0] + 1, np.int32)
    merged_tags = np.empty(room, np.int32)
    cdef int32_t[::1] ends = merged_offsets, merged = merged_tags
    cdef Py_ssize_t i, a, a_end, b, b_end, size = 0
    with nogil:
        for i in range(rows.shape[0]):
            a, a_end = offsets[max(rows[i], 0)], offsets[rows[i] + 1]
            b, b_end = other_offsets[max(other_rows[i], 0)], other_offsets[other_rows[i] + 1]
            while a < a_end or b < b_end:
                if b == b_end or (a < a_end and tags[a] <= other_tags[b]):
                    merged[size] = tags[a]
                    b += b < b_end and tags[a] == other_tags[b]
                    a += 1
                else:
                    merged[size] = other_tags[b]
                    b += 1
                size += 1
            ends[i + 1] = size
    return merged_offsets, merged_tags[:size]


def intersect_rows(
    const int32_t[::1] offsets, const int32_t[::1] tags,
    const int32_t[::1] other_offsets, const int32_t[::1] other_tags, const int32_t[::1] other_rows,
):
    """For each tag that a row shares with its other row: the row, and the tag's two positions."""
    found = np.empty((3, tags.shape[0]), np.int32)
    cdef int32_t[:, ::1] shared = found
    cdef Py_ssize_t row, a, b, b_end, size = 0
    with nogil:
        for row in range(other_rows.shape[0]):
            a = offsets[row]
            b, b_end = other_offsets[max(other_rows[row], 0)], other_offsets[other_rows[row] + 1]
            while a < offsets[row + 1] and b < b_end:
                if tags[a] > other_tags[b]:
                    b += 1
                    continue
                if tags[a] == other_tags[b]:
                    shared[0, size], shared[1, size], shared[2, size] = row, a, b
                    size += 1
                a += 1
    return found[0, :size], found[1, :size], found[2, :size]


def stretched(list keys not None, const Py_ssize_t[::1] indices):
    """Those of these keys that have a letter three times in a row, or twice at the end."""
    cdef Py_ssize_t i, position, run
    cdef Py_UCS4 character
    cdef str key
    found = []
    for i in range(indices.shape[0]):
        key, run = keys[indices[i]], 1
        for position in range(1, len(key)):
            character = key[position]
            run = run + 1 if character == key[position - 1] and character.isalpha() else 1
            if run == 3 or (run == 2 and position == len(key) - 1):
                found.append(indices[i])
                break
    return found


def lowered(list forms not None, const uint8_t[::1] capitals):
    """Most forms are their own lower case, and keep the hash that they already have."""
    return [
        forms[i] if capitals[i] == LOWER else (<str>forms[i]).lower() for i in range(len(forms))
    ]


def name_rows(tuple names not None, const int32_t[::1] indices, const int32_t[::1] offsets):
    """A list of names for each row of indices."""
    cdef Py_ssize_t row, i
    return [
        [names[indices[i]] for i in range(offsets[row], offsets[row + 1])]
        for row in range(offsets.shape[0] - 1)
    ]
