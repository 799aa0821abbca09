"""Reads the Kit's tables, and never writes to them."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from catalog.formats.decoding import decode
from catalog.formats.problems import InputError
from catalog.imports.kit.connections import Address, connect, driver
from catalog.records.write.publishing import BATCH

_PROFILE_ERROR = 6


class Row(NamedTuple):
    identifier: str
    deleted: bool
    xml: bytes
    set_spec: str
    # Whether the Kit's last check found it outside the profile.
    outside_profile: bool


def _text(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return decode(bytes(value))
    return "" if value is None else str(value)


class Tables:
    def __init__(self, address: Address, connection: Any) -> None:
        self.address, self._connection = address, connection
        self._mark = "?" if address.engine == "sqlite" else "%s"
        self._items = self._find("registro_item")
        if not self._items:
            # For the driver's own account of what is wrong.
            self._select("SELECT 1 FROM registro_item")

    def _select(self, statement: str, values: Sequence[Any] = ()) -> list[Any]:
        with closing(self._connection.cursor()) as cursor:
            cursor.execute(statement, values)
            return list(cursor.fetchall())

    def _find(self, table: str) -> str:
        """Return a table's name in the case that works (MySQL on Linux cares), or nothing."""
        for name in (table, table.upper()):
            try:
                self._select(f"SELECT 1 FROM {name} WHERE 1 = 0")
            except driver(self.address).Error:
                continue
            return name
        return ""

    def count(self) -> int:
        return self._select(f"SELECT count(*) FROM {self._items}")[0][0]

    def sets(self) -> dict[str, str]:
        table = self._find("conjunto_item")
        found = (
            self._select(f"SELECT id_conjunto_item, de_conjunto_item FROM {table}") if table else []
        )
        return {_text(spec).strip(): _text(name).strip() for spec, name in found}

    def pages(self) -> Iterator[list[Row]]:
        """Yield the rows in batches, by key: one that stays is read once, whatever else changes."""
        errors = self._find("registro_item_erro")
        refused = (
            f"upper(cd_validacao) = 'E' AND EXISTS (SELECT 1 FROM {errors} e WHERE "
            f"e.id_registro_item = r.id_registro_item AND e.id_tipo_erro = {_PROFILE_ERROR})"
        )
        select = (
            "SELECT id_registro_item, cd_status, tx_metadado_xml, id_conjunto_item, "
            f"{refused if errors else 'false'} FROM {self._items} r WHERE id_registro_item"
        )
        order = f"ORDER BY id_registro_item LIMIT {BATCH}"
        after = f"CAST({self._mark} AS TEXT)" if self.address.engine == "sqlite" else self._mark
        found = self._select(f"{select} IS NOT NULL {order}")
        while found:
            yield [self._row(*each) for each in found]
            if len(found) < BATCH:
                return
            last = found[-1][0] if self.address.engine == "sqlite" else _text(found[-1][0])
            found = self._select(f"{select} > {after} {order}", [last])
            if found and found[-1][0] == last:
                raise InputError("kit-key", "id_registro_item must be a key of type text.")

    def _row(self, identifier: Any, status: Any, xml: Any, set_spec: Any, refused: Any) -> Row:
        if self.address.engine == "postgresql" and isinstance(xml, int):
            # Hibernate keeps a CLOB as a large object.
            xml = self._select("SELECT lo_get(%s::oid)", [xml])[0][0]
        return Row(
            _text(identifier).rstrip(" "),
            # Anything else is live: the Kit's own manual has an example that writes `I` here.
            _text(status).strip().upper() == "D",
            bytes(xml) if isinstance(xml, bytes | memoryview) else _text(xml).encode(),
            _text(set_spec).strip(),
            bool(refused),
        )


@contextmanager
def open_tables(address: Address) -> Iterator[Tables]:
    """Connect to a Kit's tables. Any failure of that database becomes an InputError."""
    failures = driver(address).Error
    try:
        with closing(connect(address)) as connection:
            yield Tables(address, connection)
    except failures as failure:
        cause = str(failure.args[-1] if failure.args else failure).strip().partition("\n")[0]
        raise InputError(
            "kit-unreadable",
            "The table registro_item cannot be read from {database}: {cause}.",
            database=address,
            cause=cause.rstrip("."),
        ) from None
