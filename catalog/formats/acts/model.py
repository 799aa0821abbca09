"""An act's text, split into its parts. Everything here can be stored with `msgspec`."""

from collections.abc import Iterator

import msgspec

# Raise it when the same file would be split differently, so that stored texts are made again.
PARSER_VERSION = 2

# A provision's sort is the prefix of its id's last level. The headings go from the widest down.
HEADINGS = ("prt", "liv", "tit", "stt", "cap", "sec", "sub")
ARTICLE, CAPUT, PARAGRAPH = "art", "cpt", "par"
INCISO, ALINEA, ITEM, PENALTY = "inc", "ali", "ite", "pena"
# Only in a quote: a row of dots that stands for unchanged provisions, and words with no label.
OMISSIS, UNLABELLED = "omi", "txt"
# How deep each sort lies.
DEPTHS = {sort: depth for depth, sort in enumerate(HEADINGS)} | {
    ARTICLE: 7, CAPUT: 8, PARAGRAPH: 8, INCISO: 9, ALINEA: 10, ITEM: 11, PENALTY: 12,
}  # fmt: skip

# The kinds of note.
REWORDED, INSERTED, REPEALED, RENUMBERED = "reworded", "inserted", "repealed", "renumbered"
SEE, EFFECT, OTHER = "see", "effect", "other"


class Note(msgspec.Struct, omit_defaults=True):
    """A publisher's remark, without its brackets: `Redação dada pela Lei nº 13.853, de 2019`."""

    kind: str
    text: str


class Wording(msgspec.Struct, omit_defaults=True):
    """What a provision used to say, with the notes that stood beside those words."""

    text: str
    label: str = ""
    notes: list[Note] = []


class Cell(msgspec.Struct, omit_defaults=True):
    text: str
    columns: int = 1
    rows: int = 1


class Table(msgspec.Struct, tag="table"):
    rows: list[list[Cell]]


class Quote(msgspec.Struct, tag="quote"):
    """Provisions that an act gives to another act.

    Its id is like `art2_cpt_alt1`. Its provisions have the ids that they bear in the other act, as
    far as the quote shows them: `art5_par2`, or just `par2` where no article is quoted.
    """

    id: str
    provisions: list["Provision"]


# A string is a paragraph that could not be structured.
Block = str | Table | Quote


class Provision(msgspec.Struct, omit_defaults=True):
    """A heading, an article or one of its parts.

    An article has a label and no text: its opening words belong to its caput, which has no label.
    A heading's text is its name.
    """

    # LexML's: `cap2_sec1`, `art5_cpt_inc11`, `art103-1_par1u`. In an annex, after `anx1_`.
    # Where an act uses a number twice, the second is `art3-0-2`.
    id: str
    sort: str
    # Empty at the top. An article's parent is the heading above it.
    parent: str = ""
    label: str = ""
    # Its own words, one paragraph a line.
    text: str = ""
    # What follows those words, before the next provision.
    blocks: list[Block] = []
    # The line that names an article, as `Homicídio simples` does.
    title: str = ""
    repealed: bool = False
    vetoed: bool = False
    # Those of the present wording, or of the repeal.
    notes: list[Note] = []
    # The oldest first.
    former: list[Wording] = []
    # In a quote: dots stand in the place of its words, which do not change.
    omitted: bool = False
    # In a quote: the `NR` or `AC` that follows it.
    mark: str = ""

    @property
    def quotes(self) -> list[Quote]:
        return [block for block in self.blocks if isinstance(block, Quote)]

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]


class Closing(msgspec.Struct, omit_defaults=True):
    # As written: `Brasília, 14 de agosto de 2018; 197º da Independência e 130º da República.`
    dateline: str = ""
    # Read from the dateline. The date is in ISO form.
    place: str = ""
    date: str = ""
    # Names and offices, one a line.
    signatures: list[str] = []
    # Whatever follows them: a notice of publication, a bill's reasons.
    blocks: list[Block] = []


class Annex(msgspec.Struct, omit_defaults=True):
    """What follows an act and is part of it: a table, an approved regulation, an ADCT."""

    # `anx1`, by its position.
    id: str
    # `ANEXO I`. Empty if only a new Art. 1 shows that it starts.
    label: str = ""
    # What stands before its provisions, if it has any.
    blocks: list[Block] = []
    provisions: list[Provision] = []
    closing: Closing = msgspec.field(default_factory=Closing)
    # What is struck out outside its provisions.
    former: list[Wording] = []


class Act(msgspec.Struct, omit_defaults=True):
    # What stands above the epígrafe.
    letterhead: list[Block] = []
    epigrafe: str = ""
    ementa: str = ""
    former_ementas: list[Wording] = []
    # Those about the whole act, or its ementa.
    notes: list[Note] = []
    # An act without articles has all of its words here.
    preamble: list[Block] = []
    # Flat, in reading order.
    provisions: list[Provision] = []
    closing: Closing = msgspec.field(default_factory=Closing)
    annexes: list[Annex] = []
    # What is struck out in the letterhead, the preamble or the closing.
    former: list[Wording] = []

    def all_provisions(self) -> Iterator[Provision]:
        """Yield the act's provisions, then its annexes'. No two have the same id."""
        yield from self.provisions
        for annex in self.annexes:
            yield from annex.provisions


def with_quoted(provisions: list[Provision]) -> Iterator[Provision]:
    """Yield provisions, each followed by those it quotes, with ids like `art2_cpt_alt1_art5`."""
    for provision in provisions:
        yield provision
        for quote in provision.quotes:
            for each in quote.provisions:
                parent = f"{quote.id}_{each.parent}" if each.parent else provision.id
                yield msgspec.structs.replace(each, id=f"{quote.id}_{each.id}", parent=parent)


def block_lines(blocks: list[Block]) -> Iterator[str]:
    """Yield the words of blocks as plain text: a line for each paragraph, row or provision."""
    for block in blocks:
        if isinstance(block, str):
            yield block
        elif isinstance(block, Table):
            yield from (" | ".join(cell.text for cell in row) for row in block.rows)
        else:
            yield from provision_lines(block.provisions)


def provision_lines(provisions: list[Provision]) -> Iterator[str]:
    """Yield the present wording of provisions as plain text, with their labels."""
    label = ""
    for each in provisions:
        if each.title:
            yield each.title
        if each.sort == ARTICLE:
            label = each.label
            continue
        text = "....." if each.omitted or each.sort == OMISSIS else each.text
        parts = (label if each.sort == CAPUT else each.label, text, each.mark and f"({each.mark})")
        yield " ".join(filter(None, parts))
        yield from block_lines(each.blocks)
