"""`message explain`: the tree of each message's BER, without its secrets."""

import io
from collections.abc import Iterator
from itertools import takewhile
from typing import Literal, TypeAlias

from ldapwire._ber.outline import Row
from ldapwire._ber.plan import plan
from ldapwire._ber.tlv import definite_span
from ldapwire.cli.console import Console
from ldapwire.cli.input.messages import read_stream
from ldapwire.cli.views.explain import Explainer
from ldapwire.cli.views.message_text import message_document, message_lines
from ldapwire.errors import DecodeError
from ldapwire.protocol.controls import Control
from ldapwire.protocol.message import Message
from ldapwire.protocol.operations import Operation
from ldapwire.schema.registry import DEFAULT_REGISTRY
from ldapwire.schema.secrets import may_hold_secret
from ldapwire.specs import message as specs

_Hiding: TypeAlias = Literal["nothing", "secrets", "strings"]
_DESCRIPTIONS = "type", "attributeDesc"
_ASSERTED = "AssertionValue", "assertionValue", "initial", "any", "final", "matchValue"
_LONGEST_NUMBER = 4  # bytes. A longer one has a wrong length, and may have run into a secret.
_ALL_HIDDEN = "its strings are hidden, as a wrong length can put a secret in any (--show-secrets)"


class MessageExplainer(Explainer):
    def __init__(self, console: Console, show_secrets: bool, as_json: bool) -> None:
        super().__init__(console, specs.LDAPMessage, self.heading, DEFAULT_REGISTRY, as_json)
        self.show_secrets = show_secrets
        self.hiding: _Hiding = "strings"  # in this message
        # The last attribute description or control's OID, unless an unknown element has followed.
        self.label: str | None = ""

    def explain_each(self, data: bytes, line: int | None) -> None:
        for ber in _elements(data):
            is_bare = ber and plan(specs.ProtocolOp).accepts(ber[0])
            self.node = plan(specs.ProtocolOp if is_bare else specs.LDAPMessage)
            self.explain(ber, line)

    def message(self, ber: bytes) -> Message | Operation:
        [found] = read_stream(io.BufferedReader(io.BytesIO(ber)), self.console.limits)
        return found

    def heading(self, ber: bytes) -> tuple[str, list[str]]:
        return next(message_lines(message_document(self.message(ber), False))), []

    def what_to_hide(self, ber: bytes, failure: DecodeError | None) -> _Hiding:
        if self.show_secrets:
            return "nothing"
        if failure:
            return "secrets" if _is_cut_short(ber) else "strings"
        found = self.message(ber)
        has_secret = message_document(found, False) != message_document(found, True)
        return "secrets" if has_secret else "nothing"

    def rows(self, data: bytes, failure: DecodeError | None) -> Iterator[Row]:
        if failure and failure._names_kind:
            return iter(())
        self.hiding = self.what_to_hide(data, failure)
        if self.hiding != "strings":
            return self.all_rows(data)
        self.console.note(f"ldapwire: {_ALL_HIDDEN}")
        # After a wrong length, a password's own bytes may be taken for tags and lengths.
        return takewhile(lambda row: row.node, self.all_rows(data))

    def hides(self, row: Row, contents: bytes) -> bool:
        kind = row.node.kind if row.node else None
        if self.hiding == "nothing":
            return False
        if kind in ("integer", "boolean"):
            return len(contents) > _LONGEST_NUMBER
        if self.hiding == "strings":
            return True
        if row.name in (*_DESCRIPTIONS, "controlType") or row.node is None:
            self.label = None if row.node is None else contents.decode("latin-1")
        if self.label is not None and row.name == "controlValue":
            return bool(Control._secrets((self.label, False, contents)))
        if self.label is not None and row.name in _ASSERTED:
            return may_hold_secret(self.label)
        return kind != "text"


def _is_cut_short(ber: bytes) -> bool:
    try:
        definite_span(ber, 0, len(ber))
    except DecodeError as error:
        return error._is_truncated
    return False


def _elements(data: bytes) -> Iterator[bytes]:
    """Where a header is damaged, all the rest is one element."""
    at = 0
    while True:
        try:
            _, _, end = definite_span(data, at, len(data))
        except DecodeError:
            end = len(data)
        yield data[at:end]
        if (at := end) == len(data):
            return
