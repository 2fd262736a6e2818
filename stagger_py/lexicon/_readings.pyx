"""The loop over a lexicon's million rows behind `store.py`."""


def group_readings(rows, key_of):
    """Each word's entry number, the entries as tuples of reading numbers, and the readings."""
    cdef dict readings = {}, of_word = {}, entries = {}
    cdef str form, lemma, key = None, latest = None
    cdef tuple earlier
    for form, lemma, tag in rows:
        if form != latest:
            latest, key = form, key_of(form)
        reading = readings.setdefault(_reading(key, lemma, tag), len(readings))
        earlier = of_word.get(key, ())
        if reading not in earlier:
            of_word[key] = earlier + (reading,)
    for key, entry in of_word.items():
        of_word[key] = entries.setdefault(entry, len(entries))
    return of_word, list(entries), list(readings)


cdef tuple _reading(str key, str lemma, tag):
    """The tag, the letters to cut (-1: there is no lemma), the ending to add, and a capital."""
    cdef Py_ssize_t shared = 0, limit = min(len(key), len(lemma))
    cdef bint capital = limit and lemma[0] != key[0] and lemma[:1] == key[:1].upper()
    if not lemma:
        return tag, -1, "", False
    shared = capital
    while shared < limit and key[shared] == lemma[shared]:
        shared += 1
    return tag, len(key) - shared, lemma[shared:], capital
