"""Filters with placeholders."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import ldapwire as lw
from ldapwire import EncodeError, EqualityMatch, Filter, FilterTemplate, ParseError


@pytest.mark.parametrize(
    ("text", "values", "named", "filled"),
    [
        ("(&(a=%s)(b=%s))", [1, True], {}, "(&(a=1)(b=TRUE))"),
        ("(|(a={1}{0})(b:dn:={0}))", ["x", "y"], {}, "(|(a=yx)(b:dn:=x))"),
        ("(a=%(self)s${b}{{c}})", [], {"self": "x", "b": "y", "c": "z"}, "(a=xyz)"),
        (r"(a=\25s\7b0}100%%\ff{})", [b"\xfe"], {}, r"(a=%s{0}100%\ff\fe)"),
        ("(a={0}*b*{0}*)", [""], {}, "(a=*b*)"),
        ("a=%s", ["{0}"], {}, "(a={0})"),
        ("(a={x})", [], {"x": "b", "unused": "c"}, "(a=b)"),
        ("(&(a=%s)(b={1})(c=%s))", ["x", "y"], {}, "(&(a=x)(b=y)(c=y))"),
        ("(&(a=%s)(cn=* *))", [" "], {}, "(&(a= )(cn=* *))"),
        ("(cn={0}*)", ["-"], {}, "(cn=-*)"),
        ("(a=100%%)", [], {}, "(a=100%)"),
    ],
)
def test_each_style_of_placeholder_is_filled(text, values, named, filled):
    template = pickle.loads(pickle.dumps(FilterTemplate(text)))
    assert template.fill(*values, **named) == Filter.parse(filled)


@given(st.binary(min_size=1))
def test_a_value_never_changes_the_structure(value):
    expected = lw.And([EqualityMatch("a", value), lw.Substrings("b", any=[b"x" + value])])
    assert FilterTemplate("(&(a=%s)(b=*x%s*))").fill(value) == expected


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("(a=*%s*)", [""]),
        ("(a={x})", [1]),
        ("(a={1})", [1]),
        ("(a=%s)", []),
        ("(a=%s%s%s)", [1, 2]),
        ("(!(uid=%u))", ["ann"]),
        ("(a=100%%)", ["ann"]),
        ("(a={0})", [1, 2]),
        ("(a={1})", [1, 2]),
    ],
)
def test_values_that_do_not_fit_are_refused(text, values):
    with pytest.raises(EncodeError):
        FilterTemplate(text).fill(*values)


@pytest.mark.parametrize(
    ("text", "position"), [("({0}=a)", 1), ("(&(a=é)%s)", 7), ("(a:{r}:=b)", 3)]
)
def test_a_placeholder_stands_only_in_a_value(text, position):
    with pytest.raises(ParseError, match=f"position {position}: found a placeholder"):
        FilterTemplate(text)


@pytest.mark.parametrize(
    ("text", "values", "named"),
    [("(a=$user)", [], {"user": "b"}), ("(a={x})", ["b"], {"x": "c"}), ("(a={0})", [1], {"0": 2})],
)
def test_a_value_with_no_place_is_refused_beside_names(text, values, named):
    with pytest.raises(EncodeError, match="no place"):
        FilterTemplate(text).fill(*values, **named)


@pytest.mark.parametrize(
    "blank", [" ", "  ", "\t", "\r\n", "\0", "\xa0", "\xad", "\u200b", "\u3000"]
)
@pytest.mark.parametrize("text", ["(cn={0}*)", "(cn=*{0}*)", "(cn={0} {0}*{0})"])
def test_a_value_that_rfc4518_maps_to_spaces_cannot_make_a_presence_test(text, blank):
    with pytest.raises(EncodeError, match="blank value would make this match every cn"):
        FilterTemplate(text).fill(blank)


def test_hyphens_are_blank_in_a_telephone_number():
    """RFC 4518 2.6.3"""
    with pytest.raises(EncodeError, match="blank"):
        FilterTemplate("(mobile=*%s*)").fill(" - ")
