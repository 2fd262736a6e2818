from stagger_py.tokenizer.characters cimport Text
from stagger_py.tokenizer.trie cimport Trie

cdef enum:
    LONGEST_TOKEN = 1_000_000

cdef int email_end(Text* text, int start) noexcept nogil
cdef int url_end(Text* text, int start, Trie domains) noexcept nogil
cdef int handle_end(Text* text, int start) noexcept nogil
