"""What a provider says of itself."""

from dataclasses import dataclass, field

from catalog.formats import xml
from catalog.formats.lexml import profile
from catalog.formats.problems import InputError, Problem, warning
from catalog.formats.text import collapse
from catalog.records.models import Site
from oai.harvester.transport import Client, Patience
from oai.models import Source

_ATTEMPTS = 3


@dataclass
class Identity:
    """What Identify says, but for baseURL and earliestDatestamp: providers get both wrong."""

    name: str = ""
    contact: str = ""
    takes_seconds: bool = False
    reports_deletions: bool = False
    # None when it could not be read, so that the one last read stays in force.
    providers: list[profile.ProviderProfile] | None = None
    problems: list[Problem] = field(default_factory=list)

    def describe(self, source: Source) -> list[str]:
        """Copy these facts to a source, and return the names of the fields that were set."""
        names = ["contact", "takes_seconds", "reports_deletions"]
        for name in names:
            setattr(source, name, getattr(self, name))
        return names


def connect(url: str, patience: Patience | None = None) -> Client:
    return Client(url, Site.load().contact_email, patience)


def identify(client: Client, known: bool = True) -> Identity:
    """Ask a provider to identify itself.

    An address that is not `known` is given up sooner: it has more likely been mistyped.
    """
    answer = client.ask("Identify", attempts=0 if known else _ATTEMPTS)
    if answer.body is None or answer.verb != "Identify":
        problem = warning("identify-missing", "", "The provider did not describe itself.")
        return Identity(problems=[problem])
    identity = Identity(
        collapse(xml.child_text(answer.body, "repositoryName"))[:255],
        xml.child_text(answer.body, "adminEmail").removeprefix("mailto:")[:254],
        "hh" in xml.child_text(answer.body, "granularity").lower(),
        xml.child_text(answer.body, "deletedRecord") == "persistent",
    )
    try:
        roots = answer.body.iterfind(f".//{{*}}{profile.ROOT}")
        identity.providers = [each for root in roots for each in profile.read_profile(root)]
    except InputError as failure:
        identity.problems.append(
            warning(
                "profile-unreadable",
                "",
                "The provider's profile was not used. {cause}",
                cause=failure,
            )
        )
    return identity
