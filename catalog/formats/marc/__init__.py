"""MARC 21 bibliographic records: ISO 2709, MARCXML and MARCMaker text."""
