"""Keeps the names of earlier releases importable, with a deprecation warning.

To move a module or rename what is in it, add a line to one of the two tables.
"""

import importlib.util
import sys
import warnings
from collections import defaultdict
from collections.abc import Callable, Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any, TypeVar

_WRITE_PATH = (
    "cleaning", "clock", "curation", "matching", "publishing", "refreshing", "refusals",
    "rejections", "storing", "undoing",
)  # fmt: skip
Class = TypeVar("Class", bound=type)
# Old module or package → where it is now.
MOVED = {
    **{f"catalog.records.{name}": f"catalog.records.write.{name}" for name in _WRITE_PATH},
    "catalog.comics.cataloguer": "catalog.comics.rules",
    "catalog.comics.citing": "catalog.comics.bibliography",
    "catalog.comics.reading": "catalog.comics.readers",
    "catalog.comics.searching": "catalog.comics.search",
    "catalog.comics.views.comic": "catalog.comics.page",
    "catalog.documents.labels": "catalog.documents.fields",
    "catalog.documents.reading": "catalog.documents.readers",
    "catalog.documents.searching": "catalog.documents.search",
    "catalog.formats.comics": "catalog.comics.formats",
    "catalog.formats.cpf": "catalog.theses.formats.cpf",
    "catalog.formats.tex": "catalog.theses.formats.tex",
    "catalog.formats.theses.fields": "catalog.theses.formats.flat",
    "catalog.formats.theses": "catalog.theses.formats",
    "catalog.imports.follower_process": "catalog.imports.index_loop",
    "catalog.imports.second_core": "catalog.imports.index_process",
    "catalog.imports.tidying": "catalog.imports.cleanup",
    "catalog.laws.cataloguer": "catalog.laws.rules",
    "catalog.laws.checks": "catalog.laws.profile_checks",
    "catalog.laws.citing": "catalog.laws.bibliography",
    "catalog.laws.linking": "catalog.laws.relations",
    "catalog.laws.links": "catalog.laws.linkcheck",
    "catalog.laws.searching": "catalog.laws.search",
    "catalog.laws.sheets": "catalog.laws.readers",
    "catalog.operations.files": "catalog.operations.atomic_files",
    "catalog.operations.schema": "catalog.operations.migration_state",
    "catalog.profiles.choosing": "catalog.profiles.term_fields",
    "catalog.records.admin.shown": "catalog.records.admin.named_in_records",
    "catalog.records.allocator": "catalog.allocator",
    "catalog.records.bulk": "catalog.db.bulk",
    "catalog.records.locks": "catalog.db.locks",
    "catalog.records.plain_sql": "catalog.db.prepared",
    "catalog.records.rest": "catalog.rest",
    "catalog.records.schedules": "catalog.imports.schedules",
    "catalog.records.statistics": "catalog.db.analyze",
    "catalog.search.counting": "catalog.search.facet_counts",
    "catalog.search.describing": "catalog.search.documents",
    "catalog.search.following": "catalog.search.sync",
    "catalog.search.language": "catalog.search.query_language",
    "catalog.search.merging": "catalog.search.segment_merges",
    "catalog.search.state": "catalog.search.url_state",
    "catalog.theses.cataloguer": "catalog.theses.rules",
    "catalog.theses.files": "catalog.theses.readers",
    "catalog.theses.searching": "catalog.theses.search",
    "oai.provider.browsing": "oai.provider.html_page",
    "oai.provider.errors": "oai.provider.list_errors",
    "resolver.pages.frame": "resolver.pages.record_frame",
}
# A module, by its present name → {a name that it had: “module:name” now}.
# The half that has not changed may be left out.
RENAMED: dict[str, dict[str, str]] = {
    "catalog.api.openapi": {"as_in_the_contract": ":select_v1_routes"},
    "catalog.comics.formats.sheets": {"read_row": ":read_comic"},
    "catalog.comics.labels": {
        "date": "catalog.records.display:date_label",
        "language": "catalog.records.display:language_label",
    },
    "catalog.documents.admin": {"DocumentAdmin": "catalog.documents.admin.document:DocumentAdmin"},
    "catalog.documents.kind": {"GENERAL_COLLECTION": "catalog.documents.rules"},
    "catalog.documents.page": {"reference": "catalog.documents.bibliography"},
    "catalog.imports.table_files": {"read_row": ":submission_of"},
    "catalog.operations.atomic_files": {"written_whole": ":atomic_write"},
    "catalog.records.hooks": {
        "Attention": "catalog.records.attention",
        "Job": "catalog.records.jobs",
        "attention": "catalog.records.attention",
        "find_records": "catalog.records.lookups",
        "finders": "catalog.records.lookups:by_words",
        "follow_changes": "catalog.records.jobs:update_derived_data",
        "followers": "catalog.records.jobs:updaters",
        "jobs": "catalog.records.jobs:scheduled",
        "namers": "catalog.records.lookups:by_name",
    },
    "catalog.records.kinds": {
        "Exporter": "catalog.records.kind_parts",
        "FileReader": "catalog.records.kind_parts",
    },
    "catalog.records.write.publishing": {"rehearse": ":dry_run"},
    "catalog.rest": {
        "RecordFilter": "catalog.rest.filters",
        "RecordSerializer": "catalog.rest.serializers",
        "RecordViewSet": "catalog.rest.viewsets",
    },
    "catalog.search.analysis": {"telling": ":significant_terms"},
    "catalog.search.query_language": {"understood": ":interpret"},
    "catalog.search.sync": {"Reading": ":OpenIndex", "Standing": ":IndexStatus"},
    "catalog.search.writing": {"Follower": ":IndexUpdater"},
    "catalog.theses.api": {
        "AbstractSerializer": "catalog.theses.api.serializers",
        "FileSerializer": "catalog.theses.api.serializers",
        "ThesisFilter": "catalog.theses.api.theses",
        "ThesisSerializer": "catalog.theses.api.serializers",
        "ThesisViewSet": "catalog.theses.api.theses",
    },
    "catalog.theses.formats.sheets": {"read_row": ":read_thesis"},
    "catalog.theses.labels": {"language_label": "catalog.records.display:language_label"},
    "catalog.theses.page": {"json_ld": "catalog.theses.bibliography"},
    "oai.provider.html_page": {"is_person": ":is_browser"},
    "resolver.resolution.narrowing": {"mind_repeal": ":note_repeal"},
}
# The values that were overwritten through an old name, by their present module and name.
_replaced: dict[tuple[ModuleType, str], list[Any]] = defaultdict(list)


def present_name(module: str) -> str:
    """Where a module is now. One inside a moved package has moved with it."""
    if module in MOVED:
        return MOVED[module]
    package, dot, name = module.rpartition(".")
    return f"{present_name(package)}.{name}" if dot else module


def _warn(old: str, new: str, depth: int) -> None:
    warnings.warn(f"{old} is now {new}.", DeprecationWarning, stacklevel=depth)


class _Alias(Loader):
    def exec_module(self, module: ModuleType) -> None:
        """Put the present module itself under the old name, so that both share its state."""
        new = present_name(module.__name__)
        _warn(module.__name__, new, 3)
        sys.modules[module.__name__] = importlib.import_module(new)


class _WithOldNames(ModuleType):
    """A module whose old names lead to the present ones, to read and to set."""

    def _home(self, name: str) -> tuple[ModuleType, str]:
        home, _, new = RENAMED[self.__name__][name].partition(":")
        home, new = home or self.__name__, new or name
        _warn(f"{self.__name__}.{name}", f"{home}.{new}", 4)
        return importlib.import_module(home), new

    def __getattr__(self, name: str) -> Any:
        if name not in RENAMED[self.__name__]:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(*self._home(name))

    def __setattr__(self, name: str, value: Any) -> None:
        if name in RENAMED[self.__name__]:
            home, new = self._home(name)
            _replaced[home, new].append(getattr(home, new))
            setattr(home, new, value)
        else:
            super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        """Undo the last assignment: this is how `mock.patch` and pytest end a patch here."""
        if name in RENAMED[self.__name__] and _replaced[place := self._home(name)]:
            setattr(*place, _replaced[place].pop())
        else:
            super().__delattr__(name)


class _LoaderWithOldNames(SourceFileLoader):
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _WithOldNames(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        # A module that was divided among others has no file.
        if self.path:
            super().exec_module(module)


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in RENAMED:
            spec = PathFinder.find_spec(name, path) or ModuleSpec(name, None)
            spec.loader = _LoaderWithOldNames(name, spec.origin or "")
            return spec
        if (new := present_name(name)) != name and importlib.util.find_spec(new):
            return ModuleSpec(name, _Alias())
        return None


def unpacks_into(length: int) -> Callable[[Class], Class]:
    """Let a named tuple that has gained fields still be unpacked into as many as it had."""

    def replace(own: Any, **changes: Any) -> Any:
        return type(own)(**own._asdict() | changes)

    def keep_length(named_tuple: Any) -> Any:
        named_tuple.__iter__ = lambda own: iter(own[:length])
        # The standard methods iterate, and would lose the later fields.
        named_tuple.__getnewargs__ = lambda own: own[:]
        named_tuple._asdict = lambda own: dict(zip(own._fields, own[:], strict=True))
        named_tuple._replace = replace
        return named_tuple

    return keep_length


def install() -> None:
    sys.meta_path.insert(0, _Finder())
