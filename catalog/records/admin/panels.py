"""Sections that other apps add to the form of every kind of record."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from django.forms import Media
from django.http import HttpRequest
from django.urls import URLPattern

from catalog.formats.problems import Problem
from catalog.records.kinds import Kind


class Panel(ABC):
    """One request's section of a record's form. It edits a part of the content."""

    # Rendered inside the form, with `panel` in its context.
    template: ClassVar[str]
    media: ClassVar[Media] = Media()

    def __init__(self, request: HttpRequest, record_admin: Any) -> None:
        self.request = request
        self.record_admin = record_admin
        # Warnings to show once the record is saved.
        self.warnings: list[Problem] = []

    @classmethod
    def suits(cls, kind: Kind[Any]) -> bool:
        return True

    @classmethod
    def urls(cls, record_admin: Any) -> list[URLPattern]:
        """List the panel's own addresses under one kind's admin."""
        return []

    @abstractmethod
    def receive(self, content: Any) -> None:
        """Read a posted form, before the write lock is taken. `content` may be None."""

    @abstractmethod
    def is_valid(self) -> bool: ...

    @abstractmethod
    def applied_to(self, content: Any, previous: Any) -> Any:
        """Return the content with the panel's part: that of `previous`, as it was edited."""

    @abstractmethod
    def prepare(self, content: Any, record: Any, is_editable: bool) -> None:
        """Get ready to be rendered. `record` is None where the form makes a new one."""


# Apps add theirs in their `admin` module.
panels: list[type[Panel]] = []
