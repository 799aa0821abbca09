"""The public site: pages, and the resolution of URNs and citations."""
