"""Backups that do not depend on the kind of database.

Django's loaddata would save one object at a time, and only into the present schema.
"""
