"""The tables of comics and collectors."""

from catalog.comics.models.collector import Collector, Contact
from catalog.comics.models.comic import Comic, Credit, Name

__all__ = ["Collector", "Comic", "Contact", "Credit", "Name"]
