"""From a URN to the documents that it names."""
