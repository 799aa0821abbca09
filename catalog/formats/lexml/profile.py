"""`lexml_nbconfig.xml`: providers, their publishers, and what each may publish."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from catalog.formats import xml
from catalog.formats.problems import InputError

ROOT = "ConfiguracaoProvedor"
NAMESPACE = "http://www.lexml.gov.br/profile_lexml"
SCHEMA = "http://projeto.lexml.gov.br/esquemas/provedor_profile_lexml.xsd"
_EMAIL = re.compile(r"[^@]+@[^.]+(\.[^@]+)+")

Core = tuple[str, str, str]
# As the document's own URN, or as a relationship's. A rule of scope T permits both.
Use = Literal["D", "R"]


class Rule(NamedTuple):
    locality: str
    authority: str
    type: str
    scope: str = "T"


@dataclass
class PublisherProfile:
    number: int
    name: str
    acronym: str = ""
    contact_number: int = 0
    contact_email: str = ""
    rules: list[Rule] = field(default_factory=list)


@dataclass
class ProviderProfile:
    number: int
    name: str = ""
    type: str = "Provedor"
    base_url: str = ""
    contact_number: int = 0
    contact_email: str = ""
    publishers: list[PublisherProfile] = field(default_factory=list)


class Permissions:
    """Which publishers may use a locality, authority and type.

    This is the Kit's test: exact text, no wildcards, and one fallback.
    """

    def __init__(self, rules: Iterable[tuple[int, Rule]] = ()) -> None:
        self._permitted: dict[tuple[Core, str], set[int]] = {}
        for publisher, rule in rules:
            self.add(publisher, rule)

    @classmethod
    def of(cls, providers: Iterable[ProviderProfile]) -> "Permissions":
        return cls(
            (publisher.number, rule)
            for provider in providers
            for publisher in provider.publishers
            for rule in publisher.rules
        )

    def add(self, publisher: int, rule: Rule) -> None:
        for use in "DR" if rule.scope == "T" else rule.scope:
            self._permitted.setdefault((rule[:3], use), set()).add(publisher)

    def publishers(self, core: Core, use: Use) -> set[int]:
        """Return the numbers of the publishers that may make this use of the core."""
        locality, authority, type_ = core
        found = self._exactly(core, use)
        if ";" in authority and ";" in type_:
            by_institution = self._exactly((locality, authority.split(";")[0], type_), use)
            by_main_type = self._exactly((locality, authority, type_.split(";")[0]), use)
            return found | (by_institution & by_main_type)
        return found

    def allows(self, publisher: int, core: Core, use: Use) -> bool:
        return publisher in self.publishers(core, use)

    def _exactly(self, core: Core, use: Use) -> set[int]:
        return self._permitted.get((core, use), set())


def read_profile(root: xml.Element) -> list[ProviderProfile]:
    """Read the providers of a profile, with their publishers and rules.

    Raises InputError at the first fault: half a profile would reject good records.

    Passwords are not read; LexML no longer uses them.
    """
    return [
        ProviderProfile(
            _number(node, "idProvedor"),
            _text(node, "nome", longest=255, default=""),
            _choice(node, "tipo", ("Provedor", "Agregador")),
            _text(node, "baseURL", default=""),
            *_contact(node, "Administrador"),
            publishers=[_publisher(child) for child in xml.children(node, "Publicador")],
        )
        for node in xml.children(root, "Provedor")
    ]


def _publisher(node: xml.Element) -> PublisherProfile:
    rules = [
        Rule(
            _text(rule, "localidade"),
            _text(rule, "autoridade"),
            _text(rule, "tipoDocumento"),
            _choice(rule, "tipoPerfil", ("T", "D", "R")),
        )
        for rule in xml.children(node, "Perfil")
    ]
    return PublisherProfile(
        _number(node, "idPublicador"),
        _text(node, "nome", longest=255),
        _text(node, "sigla", longest=25, default=""),
        *_contact(node, "Responsavel"),
        rules=rules,
    )


def _contact(parent: xml.Element, name: str) -> tuple[int, str]:
    for node in xml.children(parent, name):
        # The Kit's Identify can lose idResponsavel when it masks the password.
        number = _number(node, "idResponsavel") if node.get("idResponsavel") else 0
        return number, _text(node, "email", longest=254, default="")
    return 0, ""


def _fault(node: xml.Element, attribute: str) -> InputError:
    return InputError(
        "profile-invalid",
        "{element} on line {line} has a missing or invalid {attribute}: “{value}”. "
        "Correct it and import the file again.",
        element=xml.local_name(node),
        line=node.sourceline,
        attribute=attribute,
        value=node.get(attribute, ""),
    )


def _text(node: xml.Element, attribute: str, longest: int = 500, default: str | None = None) -> str:
    value = node.get(attribute, default)
    if value is None or len(value) > longest:
        raise _fault(node, attribute)
    return value.strip()


def _number(node: xml.Element, attribute: str) -> int:
    if not re.fullmatch(r"[+-]?[0-9]{1,18}", _text(node, attribute)):
        raise _fault(node, attribute)
    return int(_text(node, attribute))


def _choice(node: xml.Element, attribute: str, choices: tuple[str, ...]) -> str:
    value = _text(node, attribute, default=choices[0])
    if value not in choices:
        raise _fault(node, attribute)
    return value


def write_profile(providers: Iterable[ProviderProfile], generated: str, *, public: bool) -> str:
    """Write a profile as XML. With `public`, as for Identify, e-mail addresses are left out."""

    def contact(name: str, owner: ProviderProfile | PublisherProfile) -> str:
        shown = not public and _EMAIL.fullmatch(owner.contact_email)
        email = owner.contact_email if shown else None
        return xml.element(name, "", {"idResponsavel": owner.contact_number, "email": email})

    parts = [
        f'<{ROOT} xmlns="{NAMESPACE}" {xml.schema_location(NAMESPACE, SCHEMA)} '
        f'dataGeracao="{generated}">'
    ]
    for provider in providers:
        base_url = provider.base_url if xml.is_uri(provider.base_url) else ""
        described: dict[str, object] = {
            "idProvedor": provider.number,
            "nome": provider.name or None,
            "tipo": provider.type,
            "baseURL": base_url or None,
        }
        parts += [f"<Provedor{xml.attributes(described)}>", contact("Administrador", provider)]
        # The schema demands at least one rule of each publisher.
        for publisher in (each for each in provider.publishers if each.rules):
            described = {
                "idPublicador": publisher.number,
                "nome": publisher.name,
                "sigla": publisher.acronym or None,
            }
            parts += [f"<Publicador{xml.attributes(described)}>", contact("Responsavel", publisher)]
            names = ("localidade", "autoridade", "tipoDocumento", "tipoPerfil")
            parts += [
                xml.element("Perfil", "", dict(zip(names, rule, strict=True)))
                for rule in publisher.rules
            ]
            parts.append("</Publicador>")
        parts.append("</Provedor>")
    return "".join([*parts, f"</{ROOT}>"])
