"""Which collections are thesis libraries, and which of them a thesis belongs to."""

from functools import cached_property

from django.db.models import Q, QuerySet

from catalog.formats.problems import Problem, error, warning
from catalog.formats.text import match_key
from catalog.records.models import Collection
from catalog.records.submissions import Origin
from catalog.theses.formats.institutions import read_institution
from catalog.theses.formats.record import Organisation

_NO_INSTITUTION = Organisation("Teses e dissertações", "theses")


def thesis_libraries(among: QuerySet[Collection]) -> QuerySet[Collection]:
    """Narrow collections to those with theses, and empty ones that have no owner."""
    owners = (field.name for field in Collection._meta.related_objects if field.one_to_one)
    unused = Q(shelves__isnull=True, **{f"{name}__isnull": True for name in owners})
    return among.filter(Q(shelves__kind="thesis") | unused).distinct()


class Libraries:
    """Finds the collection of each thesis in one batch."""

    def __init__(self, origin: Origin) -> None:
        self.origin = origin

    @cached_property
    def _known(self) -> dict[str, Collection]:
        origin, known = self.origin, dict[str, Collection]()
        own = Collection.objects.editable_by(origin.user) if origin.is_editor else None
        among = (Collection.objects if own is None else own).filter(mirrored=False)
        for collection in thesis_libraries(among).order_by("-pk"):
            named = read_institution(collection.name)
            names = (collection.slug, named.name, named.acronym)
            known |= {match_key(name): collection for name in names if name}
        return known

    def place(self, institution: Organisation, problems: list[Problem]) -> Collection | None:
        """Find an institution's collection. Unless an editor is writing, make a missing one."""
        owner = institution if match_key(institution.name) else _NO_INSTITUTION
        names = [name for name in map(match_key, (owner.name[:200], owner.acronym)) if name]
        collection = next((self._known[name] for name in names if name in self._known), None)
        if collection is None and self.origin.is_editor:
            return self._editors_own(institution, problems)
        if collection is None:
            named = Organisation(owner.name[:200], owner.acronym if owner is institution else "")
            collection = Collection.objects.create_named(str(named), owner.acronym)
            self._known.update(dict.fromkeys(names, collection))
        if owner is not institution and self.origin.first_time("thesis-unplaced"):
            problems.append(
                warning(
                    "institution-missing",
                    "institution",
                    "Theses that name no institution go to the collection “{name}”.",
                    name=collection.name,
                )
            )
        return collection

    def _editors_own(self, institution: Organisation, problems: list[Problem]) -> Collection | None:
        own = set(self._known.values())
        if len(own) == 1:
            return own.pop()
        problems.append(
            error(
                "collection-unknown",
                "institution",
                "None of your collections is named after “{name}”. Choose the collection.",
                name=institution,
            )
        )
        return None
