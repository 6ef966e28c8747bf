"""SASL buffers, as far as they can be read without keys."""

import pytest

from tests.capture.traffic import ELSEWHERE, ber
from tests.support.packets import SERVER, Connection, ntlm, outline, records, rfc1964, rfc4121

WRAPS = [
    rfc4121,
    lambda d: rfc4121(d, 12),
    lambda d: rfc4121(d, 999),
    rfc1964,
    lambda d: rfc1964(d, 8),
    ntlm,
]


@pytest.mark.parametrize("wrap", WRAPS)
@pytest.mark.parametrize(
    ("has_syn", "server"), [(True, SERVER), (False, SERVER), (False, ELSEWHERE)]
)
@pytest.mark.parametrize("size", [7, 1400])
def test_signed_buffers_are_read_without_their_bind(wrap, has_syn, server, size):
    link, data = Connection(server=server), ber(1, 2, 3)
    frames = link.open()[: 2 * has_syn] + link.send(wrap(data[:100]) + wrap(data[100:]), size)
    assert [(record.message.id, record.signed) for record in records(frames)] == [
        (n, True) for n in (1, 2, 3)
    ]


def test_a_gap_inside_a_signed_buffer_costs_only_what_it_touches():
    link = Connection()
    opening = link.open() + link.send(rfc4121(ber(1), 12))
    frames = link.send(rfc4121(ber(2, 3, 4, 5), 12) + rfc4121(ber(6), 12), 20)
    del frames[7]
    found = outline(opening + frames)
    assert [item for item in found if item != "gap"] == [1, 2, 4, 5, 6] and "gap" in found


@pytest.mark.parametrize(
    "sealed", [rfc4121(ber(1), sealed=True), rfc1964(ber(1), sealed=True), ntlm(b"\x9c" * 40)]
)
def test_sealed_buffers_are_reported(sealed):
    link = Connection()
    opening, frames = link.open(), link.send(sealed * 2, len(sealed))
    for capture in (opening + frames, frames):
        assert [(record.event, record.size) for record in records(capture)] == [
            ("sealed", len(sealed))
        ] * 2
