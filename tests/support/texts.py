"""Laws that have a split text."""

from catalog.formats.acts.splitting import split_lines
from catalog.laws.text.following import follow
from catalog.laws.text.stored import store_split
from tests.support.catalog import law, published
from tests.support.files import holding, stored


def split_file(text, name="lei.txt", **settings):
    """A stored file whose text is already split, which spares a test the reading process."""
    file = stored(name, text.encode(), **settings)
    store_split([(file, split_lines(text.splitlines()))])
    return file


def law_with(text, content=None, **settings):
    [record] = published(content or law())
    record = holding(record, split_file(text, **settings))
    follow([record.pk])
    return record
