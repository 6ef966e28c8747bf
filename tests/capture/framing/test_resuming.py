"""Finding the next message after a gap, and inventing none."""

import pytest

import ldapwire as lw
from ldapwire import Message
from ldapwire.capture.framing import resuming
from tests.capture.traffic import DELETE, DONE, ELSEWHERE, SIZE, ask, ber
from tests.support.packets import SERVER, Connection, outline, records


@pytest.mark.parametrize("server", [SERVER, ELSEWHERE])
def test_a_start_in_mid_stream_is_a_gap_up_to_the_next_message(server):
    found = records(Connection(server=server).send(ber(1, 2, 3)[9:], 50))
    assert (found[0].event, found[0].size) == ("gap", SIZE - 9)
    assert [record.message.id for record in found[1:]] == [2, 3]


@pytest.mark.parametrize(
    ("lost", "expected"), [(2, [1, "gap", 3, 4]), (4, [1, "gap", 4]), (9, [1, 2, 3, "gap"])]
)
def test_reading_resumes_after_a_gap(lost, expected):
    link = Connection()
    opening, frames = link.open(), link.send(ber(1, 2, 3, 4), 30)
    del frames[lost + (lost == 2)]
    assert outline(opening + frames + link.close()) == expected


def test_a_message_inside_a_lost_messages_value_is_not_invented():
    link, entry = Connection(), lw.SearchResultEntry("", [lw.Attribute("a", [b"x" * 99 + ber(66)])])
    opening, frames = link.open(), link.send(Message(1, entry).to_ber() + ber(2), 50)
    assert outline(opening + frames[:1] + frames[2:]) == ["gap", 2]


@pytest.mark.parametrize("inside", [DELETE, lw.SearchResultDone(49)])
@pytest.mark.parametrize("layout", [b"%sxxxx", b"%s%sxxxx", b"%s"])
def test_bytes_inside_a_value_are_no_operation(inside, layout):
    value = layout.replace(b"%s", Message(9, inside).to_ber())
    entry = lw.SearchResultEntry(
        "o=a", [lw.Attribute("a", [b"x" * 200]), lw.Attribute("b", [value])]
    )
    link = Connection()
    frames = link.open() + ask(link, 1, lw.SearchRequest("o=a"))
    frames += link.reply(Message(1, entry).to_ber() + Message(1, DONE).to_ber(), 200)[1:]
    assert outline(frames) == [1, "gap", 1]


def test_a_long_run_in_the_wrong_direction_is_walked_once(monkeypatch):
    calls, measure = [], resuming.measure_message
    monkeypatch.setattr(
        resuming, "measure_message", lambda *a, **k: calls.append(1) or measure(*a, **k)
    )
    link = Connection()
    frames = link.open() + link.reply(b"lost")[1:]
    frames += link.reply(Message(9, DELETE).to_ber() * 500 + Message(1, DONE).to_ber())
    assert outline(frames) == ["gap", 1] and len(calls) < 5000
