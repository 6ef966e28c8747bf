"""Why two names differ."""

import pytest

from ldapwire import DN, compare_dns

parse = DN.parse


@pytest.mark.parametrize(
    ("a", "b", "verdict", "reasons"),
    [
        ("CN=a", "cn=#0c0161", "identical", []),
        ("CN=a,O=b", "CN=a,O=#130162", "matching", [("string-type", 1)]),
        ("CN=a", "CN=A", "matching", [("case", 0)]),
        ("CN=a b", "CN=a  b", "matching", [("spaces", 0)]),
        ("CN=é", "CN=e\u0301", "matching", [("unicode-form", 0)]),
        ("CN=a", "CN=#0c810161", "matching", [("encoding", 0)]),
        ("mobile=1-2", "mobile=12", "matching", [("punctuation", 0)]),
        ("CN=a,O=b", "O=b,CN=a", "different", [("reversed-order", None)]),
        ("CN=a,O=b,L=c", "O=b,CN=a,L=c", "different", [("rdn-order", None)]),
        ("CN=a,O=b", "CN=a,O=c", "different", [("value", 1)]),
        ("CN=a", "O=a", "different", [("type", 0)]),
        ("CN=a,O=b", "O=b", "different", [("rdn-count", None), ("value", 0)]),
    ],
)
def test_a_comparison_gives_its_verdict_and_reasons(a, b, verdict, reasons):
    result = compare_dns(parse(a), parse(b))
    assert (result.verdict, [(d.kind, d.rdn) for d in result.differences]) == (verdict, reasons)


UNSORTED = DN.from_ber(bytes.fromhex("301731153009060355040b0c026262300806035504030c0161"))


def test_compare_names_an_unsorted_set_and_a_look_alike():
    [reason] = compare_dns(UNSORTED, parse("CN=a+OU=bb")).differences
    assert reason.kind == "value-order"
    assert "CYRILLIC" in str(compare_dns(parse("CN=a"), parse("CN=\u0430")).differences[0])
