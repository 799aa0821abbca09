"""The least that makes saved pages searchable: lxml and tantivy alone. Run with two folders."""

import sys
from pathlib import Path

import tantivy
from lxml import html


def index_pages(pages, folder):
    schema = tantivy.SchemaBuilder()
    schema.add_text_field("name", stored=True, tokenizer_name="raw")
    schema.add_text_field("text")
    folder.mkdir()
    writer = tantivy.Index(schema.build(), path=str(folder)).writer(num_threads=1)
    for path in sorted(pages.rglob("*.htm*")):
        text = html.fromstring(path.read_bytes()).text_content()
        writer.add_document(tantivy.Document(name=path.name, text=str(text)))
    writer.commit()
    writer.wait_merging_threads()


if __name__ == "__main__":
    index_pages(*map(Path, sys.argv[1:]))
