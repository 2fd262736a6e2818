"""The loops over words and their candidates behind `endings.py` and `lexical.py`."""

from libc.stdint cimport int32_t
from libc.string cimport memset

import numpy as np


def deepest_nodes(
    const int32_t[::1] arcs, const int32_t[::1] letters, list keys not None,
    const int32_t[::1] groups, const int32_t[::1] words,
):
    """Follow each word's group and then its letters from the last, as far as the trie goes."""
    found = np.full(words.shape[0], -1, np.int32)
    cdef int32_t[::1] nodes = found
    cdef Py_ssize_t i, position, node, low, high, middle
    cdef int32_t letter
    cdef str key
    for i in range(words.shape[0]):
        if words[i] < 0:
            continue
        key = keys[words[i]]
        node, position, letter = 0, len(key), groups[words[i]]
        while True:
            low, high = arcs[node], arcs[node + 1]
            while high - low > 1:
                middle = (low + high) // 2
                if letters[middle] <= letter:
                    low = middle
                else:
                    high = middle
            if low == high or letters[low] != letter:
                break
            node = low + 1
            if position == 0:
                break
            position -= 1
            letter = <Py_UCS4>key[position]
        nodes[i] = node
    return found


def sum_paths(guesser, const int32_t[::1] nodes, candidates):
    """See `Guesser`."""
    cdef const int32_t[::1] parents = guesser.trie.parents, shortcuts = guesser.shortcuts
    cdef const int32_t[::1] starts = guesser.trie.tags.offsets, counted = guesser.trie.tags.tags
    cdef const double[::1] counts = guesser.trie.counts
    cdef const double[::1] own = guesser.own, inherited = guesser.inherited
    cdef const double[:, ::1] ready = guesser.ready
    cdef const int32_t[::1] offsets = candidates.offsets, tags = candidates.tags
    found = np.zeros(tags.shape[0])
    cdef double[::1] guesses = found, total = np.empty(ready.shape[1])
    cdef const double* above
    cdef Py_ssize_t row, node, i
    cdef double share, weight
    with nogil:
        for row in range(nodes.shape[0]):
            node = nodes[row]
            if node < 0:
                continue
            memset(&total[0], 0, total.shape[0] * sizeof(double))
            share = 1
            while node >= 0 and share > 0 and shortcuts[node] == 0:
                weight = share * own[node]
                for i in range(starts[node], starts[node + 1]):
                    total[counted[i]] += weight * counts[i]
                share *= inherited[node]
                node = parents[node]
            above = &ready[shortcuts[node] if node >= 0 else 0, 0]
            for i in range(offsets[row], offsets[row + 1]):
                guesses[i] = total[tags[i]] + share * above[tags[i]]
    return found


def heaviest(const int32_t[::1] offsets, const double[::1] weights, Py_ssize_t most, double cutoff):
    """Each row's heaviest elements in falling order, as new offsets and indices.

    At most `most` are kept, and after the first only those above `cutoff` times its weight.
    """
    kept_offsets = np.zeros(offsets.shape[0], np.int32)
    kept_indices = np.empty(weights.shape[0], np.intp)
    cdef int32_t[::1] ends = kept_offsets
    cdef Py_ssize_t[::1] kept = kept_indices
    cdef Py_ssize_t row, i, best, place, start, size = 0
    cdef double least = 0
    with nogil:
        for row in range(offsets.shape[0] - 1):
            start, best = size, offsets[row]
            for i in range(offsets[row], offsets[row + 1]):
                if weights[i] > weights[best]:
                    best = i
            if best < offsets[row + 1]:
                kept[size] = best
                size += 1
                least = weights[best] * cutoff if most > 1 else weights[best]
            for i in range(offsets[row], offsets[row + 1]):
                if not weights[i] > least or i == best:
                    continue
                size = min(size + 1, start + most)
                place = size - 1
                while place > start + 1 and weights[kept[place - 1]] < weights[i]:
                    kept[place] = kept[place - 1]
                    place -= 1
                kept[place] = i
                if size == start + most:
                    least = weights[kept[size - 1]]
            ends[row + 1] = size
    return kept_offsets, kept_indices[:size]
