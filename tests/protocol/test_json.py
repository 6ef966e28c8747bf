"""Messages as JSON."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ldapwire import EncodeError, Message
from ldapwire.limits import DEFAULT_LIMITS
from ldapwire.protocol.json_writer import JsonWriter
from ldapwire.protocol.wire import read_message
from tests.support.strategies import encodings


@given(encodings("LDAPMessage"), st.booleans())
def test_the_json_text_is_what_the_standard_library_writes(ber, show_secrets):
    text = JsonWriter(show_secrets).message(read_message(ber, DEFAULT_LIMITS)).decode()
    assert json.dumps(json.loads(text)) == text


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ({"op": "unbindRequest"}, "id: found nothing"),
        ({"id": 1, "op": "unbind"}, "expected one of"),
        ({"id": 1, "op": "delRequest"}, "'entry' is missing"),
        ({"id": 1, "op": "delRequest", "entry": "", "entyr": ""}, "'entyr'"),
        (
            {"id": 1, "op": "searchRequest", "baseObject": "", "filter": "("},
            "filter: at position 1",
        ),
        ({"id": True, "op": "unbindRequest"}, "expected an integer"),
    ],
)
def test_bad_json_names_its_place(document, words):
    with pytest.raises(EncodeError, match=words):
        Message.from_dict(document)
