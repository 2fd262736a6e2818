from stagger_py.arrays import ByteArray
from stagger_py.tokenizer.trie import Trie

class Scanner:
    def __init__(
        self, abbreviations: Trie, symbols: Trie, domains: Trie, sentence_words: Trie
    ) -> None: ...
    def types(self, forms: list[str]) -> ByteArray: ...
