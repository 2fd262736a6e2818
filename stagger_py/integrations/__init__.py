"""Other tools: spaCy, NLTK, Dask and the original Stagger."""
