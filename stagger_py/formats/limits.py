"""What the readers refuse. All are far above real use, and keep memory bounded."""

MAX_TOKEN_CHARACTERS = 1_000_000
MAX_LINE_CHARACTERS = 50_000_000
MAX_SENTENCE_TOKENS = 1_000_000
MAX_XML_DEPTH = 1_000
