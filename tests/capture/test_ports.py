"""The `ports` that a caller gives."""

import pytest

import ldapwire as lw
from tests.capture.traffic import ELSEWHERE, ber
from tests.support import vectors
from tests.support.packets import Connection, outline


def test_only_the_given_ports_are_read():
    frames = Connection().send(ber(1)) + Connection(server=ELSEWHERE).send(ber(2))
    assert (outline(frames), outline(frames, ports=[8389])) == ([1, 2], [2])


READERS = pytest.mark.parametrize("read", [lw.read_capture, lw.read_exchanges])


@READERS
@pytest.mark.parametrize(
    "ports", [["389"], [b"389"], [True], [389.0], [None], [389, "636"], "389", "", b"389", 389]
)
def test_ports_of_a_wrong_type_are_refused(read, ports):
    with pytest.raises(TypeError, match="ports: expected"):
        next(read(vectors.CAPTURE, ports=ports))


@READERS
@pytest.mark.parametrize("port", [-1, 65536, 10**5000], ids=["negative", "too high", "huge"])
def test_a_port_out_of_range_is_refused(read, port):
    with pytest.raises(lw.LDAPWireError, match="expected 0 to 65535"):
        next(read(vectors.CAPTURE, ports=[port]))


@READERS
def test_a_subclass_of_int_is_a_port_by_its_value(read):
    class Port(int):
        __hash__ = object.__hash__

    whole = list(read(vectors.CAPTURE))
    assert whole and list(read(vectors.CAPTURE, ports=iter([0, Port(3890), 65535]))) == whole
