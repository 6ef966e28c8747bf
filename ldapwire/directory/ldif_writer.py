"""`to_ldif`."""

from ldapwire.directory.entry import Entry
from ldapwire.directory.ldif_records import LdifWriter
from ldapwire.protocol import operations as ops
from ldapwire.protocol.message import Message

_WRITERS = LdifWriter(False), LdifWriter(True)


def to_ldif(entry_or_message: Entry | Message | ops.Operation, *, show_secrets: bool = True) -> str:
    """One LDIF record, with the blank line that ends it, so that records can be joined.

    It takes an Entry, or a message that returns, adds, modifies, renames or deletes one. With
    `show_secrets=False`, a comment stands in place of each password.

    >>> print(to_ldif(Entry("o=Acme", {"o": "Acme", "l": "Köln"})), end="")
    dn: o=Acme
    o: Acme
    l:: S8O2bG4=
    <BLANKLINE>
    """
    return _WRITERS[bool(show_secrets)].record(entry_or_message)
