"""IP fragments."""

import pytest

from ldapwire.capture.network import fragments
from tests.capture.traffic import BER, V4, V6
from tests.support.packets import TCP, UDP, ethernet, ip, outline, tcp, udp


def fragmented(ends, protocol, payload, identification=1):
    places = [(identification, at, at + 64 < len(payload)) for at in range(0, len(payload), 64)]
    return [ethernet(ip(*ends, protocol, payload[p[1] : p[1] + 64], fragment=p)) for p in places]


@pytest.mark.parametrize("ends", [V4, V6])
def test_fragments_are_joined_in_any_order(ends):
    for protocol, payload in ((UDP, udp(*ends, BER)), (TCP, tcp(*ends, 1, BER))):
        frames = fragmented(ends, protocol, payload)
        assert outline(frames) == outline(frames[::-1]) == outline(frames[:2] + frames[1:]) == [7]
        assert outline(frames[:-1]) == ["gap"]


def test_the_bound_on_fragments_is_reported(monkeypatch):
    monkeypatch.setattr(fragments, "MAX_DATAGRAMS", 2)
    frames = [fragmented(V4, UDP, udp(*V4, BER), number)[1] for number in range(5)]
    assert outline(frames) == ["dropped", "unsupported", "dropped", "dropped"]
