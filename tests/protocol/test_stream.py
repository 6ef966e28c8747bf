"""`MessageReader`."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import DecodeError, LimitError, Message, MessageReader
from tests.support import vectors

UNBIND = bytes.fromhex("30050201014200")
STREAM = [bytes.fromhex(digits) for digits in vectors.valid("message", "ber")]


@given(st.lists(st.integers(1, 200), min_size=1))
def test_any_chunking_gives_the_same_messages(sizes):
    reader, data, found = MessageReader(), b"".join(STREAM), []
    while data:
        found += reader.feed(data[: sizes[0]])
        data, sizes = data[sizes[0] :], sizes[1:] + sizes[:1]
    reader.close()
    assert found == list(map(Message.from_ber, STREAM))


def test_too_few_bytes_are_no_error_until_the_end():
    reader = MessageReader()
    assert (reader.feed(UNBIND[:-1]), reader.unread, reader.error) == ([], 6, None)
    with pytest.raises(DecodeError, match="truncated"):
        reader.close()


def test_good_messages_before_a_bad_one_are_not_lost():
    reader = MessageReader()
    assert (
        reader.feed(UNBIND * 2 + bytes.fromhex("3003020101"))
        == [Message(1, lw.UnbindRequest())] * 2
    )
    assert reader.error.offset == 19
    with pytest.raises(DecodeError, match=r"offset 19 in LDAPMessage.protocolOp"):
        reader.feed(b"")


def test_invalid_and_oversized_input_is_refused_from_its_header():
    with pytest.raises(DecodeError, match="looks like TLS"):
        MessageReader().feed(b"\x16\x03")
    with pytest.raises(LimitError, match="message_bytes"):
        MessageReader().feed(bytes.fromhex("308404000000"))


def test_unread_bytes_can_be_taken_back():
    reader = MessageReader()
    assert len(reader.feed(UNBIND * 2 + b"\x16\x03\x01", max_messages=1)) == 1
    assert reader.take_unread() == UNBIND + b"\x16\x03\x01"
    assert len(reader.feed(UNBIND + b"\0\0\0\x20")) == 1
    assert (reader.take_unread(), reader.error) == (b"\0\0\0\x20", None)
