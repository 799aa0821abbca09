"""Differences between two texts, for the admin's templates."""

from django import template

from catalog.records.admin.history import marked

register = template.Library()
register.simple_tag(marked)
