"""Readers and writers of the standards. Nothing here touches Django or a database."""
