"""`message explain`: the tree of each message's BER, without its secrets."""

import io
from collections.abc import Iterator
from itertools import takewhile
from typing import Literal

from ldapwire._ber.outline import Row
from ldapwire._ber.plan import plan
from ldapwire._ber.tlv import definite_span
from ldapwire.cli.console import Console
from ldapwire.cli.input.messages import read_stream
from ldapwire.cli.views.explain import Explainer
from ldapwire.cli.views.message_text import message_document, message_lines
from ldapwire.errors import DecodeError
from ldapwire.protocol.controls import Control
from ldapwire.schema.registry import DEFAULT_REGISTRY
from ldapwire.schema.secrets import may_hold_secret
from ldapwire.specs import message as specs

_DESCRIPTIONS = "type", "attributeDesc"
_ASSERTED = "AssertionValue", "assertionValue", "initial", "any", "final", "matchValue"
_LONGEST_NUMBER = 4  # bytes. A longer one has a wrong length, and may have run into a secret.
_ALL_HIDDEN = "its strings are hidden, as a wrong length can put a secret in any (--show-secrets)"


class MessageExplainer(Explainer):
    def __init__(self, console: Console, show_secrets: bool, as_json: bool) -> None:
        super().__init__(console, specs.LDAPMessage, self.heading, DEFAULT_REGISTRY, as_json)
        self.show_secrets = show_secrets
        self.hiding: Literal["nothing", "secrets", "strings"] = "nothing"  # in this message
        self.label = ""  # the last attribute description, or control's OID

    def explain_each(self, data: bytes, line: int | None) -> None:
        for ber in _elements(data):
            is_bare = ber and plan(specs.ProtocolOp).accepts(ber[0])
            self.node = plan(specs.ProtocolOp if is_bare else specs.LDAPMessage)
            self.explain(ber, line)

    def heading(self, ber: bytes) -> tuple[str, list[str]]:
        """It is called before the tree is made, so it also settles what that hides."""
        self.hiding = "nothing"
        try:
            [found] = read_stream(io.BufferedReader(io.BytesIO(ber)), self.console.limits)
        except DecodeError:
            if not self.show_secrets:
                self.hiding = "secrets" if _is_cut_short(ber) else "strings"
            if self.hiding == "strings":
                self.console.note(f"ldapwire: {_ALL_HIDDEN}")
            raise
        document = message_document(found, self.show_secrets)
        if document != message_document(found, True):
            self.hiding = "secrets"
        return next(message_lines(document)), []

    def rows(self, data: bytes) -> Iterator[Row]:
        """After a wrong length, a password's own bytes may be taken for tags and lengths."""
        rows = super().rows(data)
        return takewhile(lambda row: row.node, rows) if self.hiding == "strings" else rows

    def hides(self, row: Row, contents: bytes) -> bool:
        kind = row.node.kind if row.node else None
        if self.hiding == "nothing":
            return False
        if kind in ("integer", "boolean"):
            return len(contents) > _LONGEST_NUMBER
        if self.hiding == "strings":
            return True
        if row.name in (*_DESCRIPTIONS, "controlType"):
            self.label = contents.decode("latin-1")
        if row.name == "controlValue":
            return bool(Control._secrets((self.label, False, contents)))
        return may_hold_secret(self.label) if row.name in _ASSERTED else kind != "text"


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
