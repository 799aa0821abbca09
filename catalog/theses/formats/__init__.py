"""Theses and dissertations: URLib, BibTeX, Refer, RIS, mtd-br, ETD-MS and spreadsheets."""
