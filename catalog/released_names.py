"""Keeps the names of earlier releases importable, with a deprecation warning.

To move a module or rename what is in it, add a line to one of the two tables.
"""

import importlib.util
import sys
import warnings
from collections.abc import Sequence
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# Old module or package → where it is now.
MOVED = {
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
    "catalog.records.cleaning": "catalog.records.write.cleaning",
    "catalog.records.clock": "catalog.records.write.clock",
    "catalog.records.curation": "catalog.records.write.curation",
    "catalog.records.locks": "catalog.db.locks",
    "catalog.records.matching": "catalog.records.write.matching",
    "catalog.records.plain_sql": "catalog.db.prepared",
    "catalog.records.publishing": "catalog.records.write.publishing",
    "catalog.records.refreshing": "catalog.records.write.refreshing",
    "catalog.records.refusals": "catalog.records.write.refusals",
    "catalog.records.rejections": "catalog.records.write.rejections",
    "catalog.records.rest": "catalog.rest",
    "catalog.records.schedules": "catalog.imports.schedules",
    "catalog.records.statistics": "catalog.db.analyze",
    "catalog.records.storing": "catalog.records.write.storing",
    "catalog.records.undoing": "catalog.records.write.undoing",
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
RENAMED: dict[str, dict[str, str]] = {
    "catalog.api.openapi": {"as_in_the_contract": "catalog.api.openapi:select_v1_routes"},
    "catalog.comics.formats.sheets": {"read_row": "catalog.comics.formats.sheets:read_comic"},
    "catalog.documents.kind": {"GENERAL_COLLECTION": "catalog.documents.rules:GENERAL_COLLECTION"},
    "catalog.documents.page": {"reference": "catalog.documents.bibliography:reference"},
    "catalog.imports.table_files": {"read_row": "catalog.imports.table_files:submission_of"},
    "catalog.operations.atomic_files": {
        "written_whole": "catalog.operations.atomic_files:atomic_write"
    },
    "catalog.records.hooks": {
        "Attention": "catalog.records.attention:Attention",
        "Job": "catalog.records.jobs:Job",
        "attention": "catalog.records.attention:attention",
        "find_records": "catalog.records.lookups:find_records",
        "finders": "catalog.records.lookups:by_words",
        "follow_changes": "catalog.records.jobs:update_derived_data",
        "followers": "catalog.records.jobs:updaters",
        "jobs": "catalog.records.jobs:scheduled",
        "namers": "catalog.records.lookups:by_name",
    },
    "catalog.records.kinds": {
        "Exporter": "catalog.records.kind_parts:Exporter",
        "FileReader": "catalog.records.kind_parts:FileReader",
    },
    "catalog.records.write.publishing": {"rehearse": "catalog.records.write.publishing:dry_run"},
    "catalog.search.analysis": {"telling": "catalog.search.analysis:significant_terms"},
    "catalog.search.query_language": {"understood": "catalog.search.query_language:interpret"},
    "catalog.search.sync": {
        "Standing": "catalog.search.sync:IndexStatus",
        "Reading": "catalog.search.sync:OpenIndex",
    },
    "catalog.search.writing": {"Follower": "catalog.search.writing:IndexUpdater"},
    "catalog.theses.api": {
        "ThesisFilter": "catalog.theses.api.theses:ThesisFilter",
        "ThesisSerializer": "catalog.theses.api.serializers:ThesisSerializer",
        "ThesisViewSet": "catalog.theses.api.theses:ThesisViewSet",
    },
    "catalog.theses.formats.sheets": {"read_row": "catalog.theses.formats.sheets:read_thesis"},
    "catalog.theses.page": {"json_ld": "catalog.theses.bibliography:json_ld"},
    "oai.provider.html_page": {"is_person": "oai.provider.html_page:is_browser"},
    "resolver.resolution.narrowing": {"mind_repeal": "resolver.resolution.narrowing:note_repeal"},
}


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
        _warn(f"{self.__name__}.{name}", f"{home}.{new}", 4)
        return importlib.import_module(home), new

    def __getattr__(self, name: str) -> Any:
        if name not in RENAMED[self.__name__]:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(*self._home(name))

    def __setattr__(self, name: str, value: Any) -> None:
        if name in RENAMED[self.__name__]:
            setattr(*self._home(name), value)
        else:
            super().__setattr__(name, value)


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


def install() -> None:
    sys.meta_path.insert(0, _Finder())
