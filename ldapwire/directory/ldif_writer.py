"""`to_ldif`."""

from ldapwire.directory.entry import Entry
from ldapwire.directory.ldif_records import LdifWriter
from ldapwire.protocol import operations as ops
from ldapwire.protocol.message import Message

_SHOWING, _HIDING = LdifWriter(True), LdifWriter(False)


def to_ldif(entry_or_message: Entry | Message | ops.Operation, *, show_secrets: bool = True) -> str:
    """One LDIF record, with the blank line that ends it, so that records can be joined.

    It takes an Entry, or a message that returns, adds, modifies, renames or deletes one. With
    `show_secrets=False`, a comment stands in place of each password. A change would do
    something else without it, so all of such a record is commented out.

    >>> print(to_ldif(Entry("o=Acme", {"o": "Acme", "l": "Köln"})), end="")
    dn: o=Acme
    o: Acme
    l:: S8O2bG4=
    <BLANKLINE>
    """
    return (_SHOWING if show_secrets else _HIDING).record(entry_or_message)
