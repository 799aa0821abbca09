"""A seeded catalog: 70% laws, 20% comics, 10% theses, with Zipf-distributed words and facets."""

import csv
import itertools
import random

from catalog.formats.lexml.record import Item, LexmlRecord, Relationship, Text
from catalog.formats.lexml.writer import write_record
from catalog.formats.states import STATES

SHARES = {"law": 0.7, "comic": 0.2, "thesis": 0.1}
COMMON_WORDS = [
    "municipal", "dispõe", "providências", "público", "autoriza", "crédito", "serviço", "educação",
    "saúde", "licitação", "conselho", "imóvel", "programa", "servidor", "orçamento", "escola",
    "transporte", "cultura", "ambiente", "história",
]  # fmt: skip
_SYLLABLES = [consonant + vowel for consonant in "bcdlmnprtv" for vowel in "aeio"] + ["ção"]
_TYPES = ["lei", "decreto", "portaria", "resolucao", "lei.complementar", "decreto.legislativo"]


class Zipf:
    def __init__(self, values, chance):
        self.values, self.chance = list(values), chance
        self.weights = list(itertools.accumulate(1 / n for n in range(3, len(self.values) + 3)))

    def take(self, count):
        return self.chance.choices(self.values, cum_weights=self.weights, k=count)

    def one(self):
        return self.take(1)[0]


class Corpus:
    def __init__(self, size):
        self.sizes = {kind: round(size * share) for kind, share in SHARES.items()}
        self.chance = chance = random.Random(1990)
        made = ("".join(chance.choices(_SYLLABLES, k=chance.randint(2, 5))) for _ in range(80_000))
        self.words = Zipf(dict.fromkeys([*COMMON_WORDS, *made]), chance)
        states = [word for word, _ in STATES.values()]
        places = [("br", "federal"), *((f"br;{state}", "estadual") for state in states[:9])]
        places += [(f"br;{chance.choice(states)};cidade.{n}", "municipal") for n in range(40)]
        self.places = Zipf(enumerate(places, 1), chance)
        self.types = Zipf(_TYPES, chance)
        self.people = Zipf((f"{self.name(1)}, {self.name(1)}" for _ in range(20_000)), chance)
        self.series = Zipf((self.name(2) for _ in range(20_000)), chance)
        self.bodies = Zipf((self.name(2) for _ in range(200)), chance)
        # Some of the laws, to resolve.
        self.urns = []

    def name(self, words):
        return " ".join(self.chance.choices(self.words.values, k=words)).title()

    def sentence(self, shortest, longest):
        words = self.words.take(self.chance.randint(shortest, longest))
        return " de ".join(" ".join(words[n : n + 4]) for n in range(0, len(words), 4)).capitalize()

    def date(self):
        year = 2025 - min(int(self.chance.expovariate(1 / 18)), 100)
        return f"{year}-{self.chance.randint(1, 12):02}-{self.chance.randint(1, 28):02}"

    def laws(self):
        latest, numbers = {}, {}
        for count in range(self.sizes["law"]):
            publisher, (place, authority) = self.places.one()
            kind, date = self.types.one(), self.date()
            core = f"urn:lex:{place}:{authority}:{kind}"
            number = numbers[core] = numbers.get(core, 0) + 1
            urn = f"{core}:{date};{number}"
            amends = core in latest and self.chance.random() < 0.2
            texts = (
                Text("Epigrafe", f"{kind.replace('.', ' ').title()} nº {number}, de {date[:4]}"),
                Text("Ementa", f"{self.sentence(8, 30)}."),
                Text("Indexacao", ", ".join(self.words.take(3))),
            )
            item = Item(
                f"https://p{publisher}.example.org/{count}.pdf", publisher, None, "application/pdf"
            )
            links = (Relationship(latest[core], "altera"),) if amends else ()
            yield LexmlRecord(urn, (item,), texts, links)
            latest[core] = urn
            if count % max(self.sizes["law"] // 300, 1) == 0:
                self.urns.append(urn)

    def comics(self):
        for _ in range(self.sizes["comic"]):
            yield {
                "title": self.series.one(),
                "subtitle": self.sentence(2, 4),
                "number": self.chance.randint(1, 300),
                "publisher": self.bodies.one(),
                "date": self.date()[:7],
                "language": self.chance.choice(["por", "por", "por", "eng", "spa"]),
                "country": self.chance.choice(["bra", "bra", "usa", "arg"]),
                "pages": self.chance.choice([36, 52, 100]),
                "character": self.series.one(),
                "writer": self.people.one(),
                "illustrator": self.people.one(),
                "collector": f"Coleção {self.places.one()[0]}",
            }

    def theses(self):
        for _ in range(self.sizes["thesis"]):
            yield {
                "title": self.sentence(6, 14),
                "author": f"{self.name(1)}, {self.name(2)}",
                "advisor": self.people.one(),
                "degree": self.chance.choice(["Mestrado", "Mestrado", "Doutorado"]),
                "programme": self.bodies.one(),
                "institution": f"Universidade {self.places.one()[0]}",
                "date": self.date(),
                "language": "por",
                "abstract": f"{self.sentence(60, 140)}.",
                "keywords": "; ".join(self.words.take(4)),
                "url": f"https://teses.example.org/{self.chance.getrandbits(48):x}",
            }

    def write(self, folder):
        """The files to import, by kind."""
        folder.mkdir(parents=True, exist_ok=True)
        paths = {kind: folder / f"{kind}.{'xml' if kind == 'law' else 'csv'}" for kind in SHARES}
        with paths["law"].open("w") as file:
            file.write("<records>\n")
            file.writelines(f"{write_record(record)}\n" for record in self.laws())
            file.write("</records>\n")
        for kind, rows in (("comic", self.comics()), ("thesis", self.theses())):
            first = next(rows)
            with paths[kind].open("w", newline="") as file:
                writer = csv.DictWriter(file, first)
                writer.writeheader()
                writer.writerows(itertools.chain([first], rows))
        return paths
