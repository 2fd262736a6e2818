"""A fast and accurate part-of-speech tagger for Swedish."""

__version__ = "0.1.0"
