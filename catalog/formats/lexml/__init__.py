"""LexML: the oai_lexml record, provider profiles and vocabularies."""
