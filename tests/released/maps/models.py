from django.db import models

from catalog.records.models import Record


class Map(Record):
    title = models.TextField()
    region = models.TextField(blank=True)
    scale = models.TextField(blank=True)
    code = models.TextField(blank=True)
