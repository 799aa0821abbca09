from dataclasses import dataclass, field
from typing import Any

from catalog.formats.problems import InputError
from catalog.formats.tables.columns import header_key
from catalog.imports.file_columns import columns_of
from catalog.records.kinds import Kind, all_kinds, kind_names
from catalog.records.models import Collection


@dataclass
class ImportOptions:
    # Empty lets each file's content decide.
    kind: str = ""
    collection: Collection | None = None
    # Field → value, for rows that leave it empty.
    defaults: dict[str, str] = field(default_factory=dict)
    # Column header → field, or "" to leave the column out.
    mapping: dict[str, str] = field(default_factory=dict)
    # "dmy" or "mdy": how to read 3/5/1998. Empty lets each column's values decide.
    dates: str = ""
    # False reads the rows alone, for a quick look at a sheet whose files are not at hand.
    with_files: bool = True

    def check(self) -> None:
        if self.kind and self.kind not in kind_names():
            raise InputError(
                "kind-unknown",
                "There is no kind “{kind}”. Use one of: {kinds}.",
                kind=self.kind,
                kinds=", ".join(kind_names()),
            )
        kinds = [kind for kind in all_kinds() if self.kind in ("", kind.name)]
        fields = dict.fromkeys(column.field for kind in kinds for column in columns_of(kind))
        for name in (*self.defaults, *filter(None, self.mapping.values())):
            if name not in fields and (meant := _field_headed(name, kinds)):
                raise InputError(
                    "field-unknown",
                    "There is no field “{name}”. Did you mean “{meant}”?",
                    name=name,
                    meant=meant,
                )
            if name not in fields:
                raise InputError(
                    "field-unknown",
                    "There is no field “{name}”. Use one of: {fields}.",
                    name=name,
                    fields=", ".join(fields),
                )


def _field_headed(name: str, kinds: list[Kind[Any]]) -> str:
    """The field that a column with this header would hold."""
    for column in (column for kind in kinds for column in columns_of(kind)):
        if header_key(name) in map(header_key, (column.field, *column.headers)):
            return column.field
    return ""
