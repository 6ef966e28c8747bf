"""Entries in SQLite, and filters as SQL. NULL is Undefined, so AND, OR and NOT carry over."""

import io
import re
import sqlite3
from collections.abc import Iterator
from typing import Literal

import ldapwire as lw

# As a server's own schema, this refuses types and classes that it does not have.
SCHEMA = lw.Registry.from_schema(lw.DEFAULT_REGISTRY.to_subschema())

Rule = Literal["equality", "ordering", "substring"]
RULES: tuple[Rule, ...] = "equality", "ordering", "substring"
COMPARISONS: dict[type[lw.Filter], tuple[Rule, str]] = {
    lw.EqualityMatch: ("equality", "="),
    lw.ApproxMatch: ("equality", "="),
    lw.GreaterOrEqual: ("ordering", ">="),
    lw.LessOrEqual: ("ordering", "<="),
}
TABLES = """
PRAGMA foreign_keys = ON;
CREATE TABLE IF NOT EXISTS entries (id INTEGER PRIMARY KEY, dn UNIQUE, parent, ldif);
CREATE TABLE IF NOT EXISTS keys (entry REFERENCES entries ON DELETE CASCADE, type, rule, key);
CREATE INDEX IF NOT EXISTS by_parent ON entries (parent);
CREATE INDEX IF NOT EXISTS by_entry ON keys (entry);
CREATE INDEX IF NOT EXISTS by_key ON keys (type, rule, key);
"""
HAS_KEY = "id IN (SELECT entry FROM keys WHERE type = ? AND rule = ? AND key {})"
# TRUE if a value matches, else Undefined if one is invalid, else FALSE.
ITEM = f"CASE WHEN {HAS_KEY} THEN 1 WHEN {HAS_KEY.format('IS NULL')} THEN NULL ELSE 0 END"
BELOW = """dn IN (WITH RECURSIVE tree(name) AS (
    SELECT dn FROM entries WHERE parent = ?1
    UNION SELECT dn FROM entries JOIN tree ON parent = name) SELECT name FROM tree)"""
SCOPES = {
    lw.Scope.BASE_OBJECT: "dn = ?1",
    lw.Scope.SINGLE_LEVEL: "parent = ?1",
    lw.Scope.WHOLE_SUBTREE: f"(dn = ?1 OR {BELOW})",
    lw.Scope.SUBORDINATE_SUBTREE: BELOW,
}


def from_ldif(text: str) -> lw.Entry:
    [entry] = lw.read_ldif(io.StringIO(text), registry=SCHEMA)
    assert isinstance(entry, lw.Entry)
    return entry


def with_superclasses(name: str | bytes) -> Iterator[str]:
    if known := SCHEMA.object_class(name):
        yield known.oid
        for superior in known.superiors:
            yield from with_superclasses(superior)


def keys_of(entry: lw.Entry) -> Iterator[tuple[str, Rule, str | None]]:
    """A value also counts for its type's supertypes, and a class for its superclasses."""
    for description in entry:
        known = SCHEMA.get(description.partition(";")[0])
        values: list[str | bytes] = list(entry[description])
        if known is SCHEMA.get("objectClass"):
            values = ["top", *(oid for name in values for oid in with_superclasses(name))]
        while known:
            for rule in RULES:
                for value in values:
                    key = lw.matching_key(known.oid, value, registry=SCHEMA, rule=rule)
                    yield known.oid, rule, key
            known = SCHEMA.get(known.superior or "")


class Condition:
    """A filter as SQL. Nothing that a client sent gets into `sql`: it is all in `parameters`."""

    def __init__(self, filter: lw.Filter) -> None:
        self.parameters: list[object] = []
        self.unindexed: list[lw.Filter] = []
        self.sql = self.translate(filter)

    def translate(self, filter: lw.Filter) -> str:
        match filter:
            case lw.And(parts):
                return f"({' AND '.join(map(self.translate, parts)) or 1})"
            case lw.Or(parts):
                return f"({' OR '.join(map(self.translate, parts)) or 0})"
            case lw.Not(part):
                return f"(NOT {self.translate(part)})"
        if sql := self.by_keys(filter):
            return sql
        self.unindexed.append(filter)
        return f"matches({len(self.unindexed) - 1}, ldif)"

    def by_keys(self, item: lw.Filter) -> str | None:
        """None where `matches` must decide, as for options, other rules and invalid values."""
        known = SCHEMA.get(getattr(item, "attribute", None) or "")
        if known is None or known.usage != "userApplications":
            return None
        if isinstance(item, lw.Present):
            self.parameters.append(known.oid)
            return "id IN (SELECT entry FROM keys WHERE type = ?)"
        rule: Rule = "substring"
        symbol, key = "GLOB", None
        if isinstance(item, lw.Substrings) and (keys := lw.substring_keys(item, registry=SCHEMA)):
            parts = keys.initial, *keys.any, keys.final
            key = "*".join(re.sub(r"[*?[]", r"[\g<0>]", part) for part in parts)
        elif isinstance(
            item, lw.EqualityMatch | lw.ApproxMatch | lw.GreaterOrEqual | lw.LessOrEqual
        ):
            rule, symbol = COMPARISONS[type(item)]
            key = lw.matching_key(known.oid, item.value, registry=SCHEMA, rule=rule)
        if key is None:
            return None
        self.parameters += known.oid, rule, key, known.oid, rule
        return ITEM.format(f"{symbol} ?")


class Store:
    def __init__(self, path: str) -> None:
        self.database = sqlite3.connect(path)
        self.database.executescript(TABLES)

    def get(self, dn: lw.DN) -> lw.Entry | None:
        found = self.database.execute("SELECT ldif FROM entries WHERE dn = ?", [dn.normalized()])
        return next((from_ldif(ldif) for (ldif,) in found.fetchall()), None)

    def put(self, entry: lw.Entry) -> None:
        """Add or replace an entry that is valid. It keeps its place in the order of results."""
        row = entry.dn.normalized(), entry.dn[1:].normalized(), lw.to_ldif(entry)
        with self.database as database:
            [(number,)] = database.execute(
                "INSERT INTO entries (dn, parent, ldif) VALUES (?, ?, ?)"
                " ON CONFLICT (dn) DO UPDATE SET ldif = excluded.ldif RETURNING id",
                row,
            )
            database.execute("DELETE FROM keys WHERE entry = ?", [number])
            keys = [(number, *key) for key in keys_of(entry)]
            database.executemany("INSERT INTO keys VALUES (?, ?, ?, ?)", keys)

    def delete(self, dn: lw.DN) -> None:
        with self.database as database:
            database.execute("DELETE FROM entries WHERE dn = ?", [dn.normalized()])

    def search(
        self, base: lw.DN, scope: lw.Scope, filter: lw.Filter, after: int = 0, most: int = -1
    ) -> dict[int, lw.Entry]:
        """The entries that match, by their places. A `most` of -1 means all."""
        condition = Condition(filter)
        matchers = [item.matcher() for item in condition.unindexed]
        self.database.create_function("matches", 2, lambda at, ldif: matchers[at](from_ldif(ldif)))
        where = f"{SCOPES[scope]} AND id > ? AND {condition.sql}"
        rows = self.database.execute(
            f"SELECT id, ldif FROM entries WHERE {where} ORDER BY id LIMIT ?",
            [base.normalized(), after, *condition.parameters, most],
        )
        return {place: from_ldif(ldif) for place, ldif in rows}
