"""Tag files: read them in batches, hand those to an executor, and write the results in order."""
