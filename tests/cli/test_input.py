"""Input as people save and paste it."""

import base64
import textwrap

import pytest

from ldapwire import DN, dn_to_ber
from tests.support.tools import VECTORS, program, run

NAME = "CN=Zoë 00 ab cd,O=" + "0" * 60
BER = dn_to_ber(NAME)

SAVED = {
    "a BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16BE without a BOM": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "blank lines and comments": lambda text: f"# é\n\n{text}\n  \n# end\n".encode(),
    "no final newline": lambda text: text.rstrip().encode(),
}
FILES = [
    (["dn", "convert"], "CN=é\nO=b\n", "CN=é\nO=b\n"),
    (["dn", "decode"], f"{BER.hex()}\n3000\n", f"{NAME}\n\n"),
    (["filter", "format"], "(a=é)\n(&\n  (b=2)\n  # why\n)\nc=3\n", "(a=é)\n(&(b=2))\n(c=3)\n"),
    (["message", "encode"], '{"id": 1, "op": "unbindRequest"}\n', "30050201014200\n"),
    (["cert", "--field", "subject", "-"], (VECTORS / "ca.pem").read_text(), "CN=Demo CA,C=NZ\n"),
]


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize(("command", "text", "out"), FILES, ids=[" ".join(f[0][:2]) for f in FILES])
def test_a_file_reads_the_same_however_it_is_saved(cli, way, command, text, out):
    assert cli(*command, input=SAVED[way](text)) == (0, out, "")


def test_a_legacy_code_page_is_named_and_not_guessed(cli):
    data = "O=b\nCN=é\n".encode("cp1252")
    status, out, err = cli("dn", "convert", input=data)
    assert (status, out) == (2, "O=b\n") and "line 2" in err and "--encoding" in err
    assert cli("dn", "convert", "--encoding", "cp1252", input=data).out == "O=b\nCN=é\n"


def rows(width):
    for at in range(0, len(BER), width):
        row = BER[at : at + width]
        yield at, row, "".join(chr(byte) if 32 <= byte < 127 else "." for byte in row)


PASTED = {
    "upper case": BER.hex().upper(),
    "spaces": BER.hex(" "),
    "colons": BER.hex(":"),
    "dashes": BER.hex("-"),
    "one 0x": "0x" + BER.hex(),
    "a C array": "{" + ", ".join(map(hex, BER)) + "}",
    "backslash x": "".join(f"\\x{byte:02x}" for byte in BER),
    "wrapped hex": textwrap.fill(BER.hex(), 60),
    "base64": base64.b64encode(BER).decode(),
    "wrapped base64": base64.encodebytes(BER).decode(),
    "xxd": "\n".join(f"{at:08x}: {row.hex(' ', -2):<39}  {text}" for at, row, text in rows(16)),
    "Wireshark": "\n".join(f"{at:04x}   {row.hex(' '):<47}   {text}" for at, row, text in rows(16)),
    "tcpdump": "\n".join(
        f"\t0x{at:04x}:  {row.hex(' ', -2):<39}  {text}" for at, row, text in rows(16)
    ),
    "hexdump -C": "\n".join(
        f"{at:08x}  {row[:8].hex(' '):<23}  {row[8:].hex(' '):<23}  |{text}|"
        for at, row, text in rows(16)
    )
    + f"\n{len(BER):08x}",
}


@pytest.mark.parametrize("form", PASTED)
def test_ber_reads_the_same_however_it_is_pasted(cli, form):
    assert cli("dn", "decode", PASTED[form]) == (0, f"{NAME}\n", "")
    assert cli("dn", "decode", input=f"{PASTED[form]}\n" * 2) == (0, f"{NAME}\n" * 2, "")


def test_a_dump_from_od_gets_its_repeated_rows_back(cli):
    dump = run(program("od", "coreutils"), "-Ax", "-tx1z", input=BER)
    assert "\n*\n" in dump and cli("dn", "decode", input=dump).out == f"{NAME}\n"


def test_raw_bytes_are_read_and_a_stated_format_is_kept_to(cli):
    assert cli("dn", "decode", input=BER).out == f"{NAME}\n"
    assert cli("filter", "decode", input=b"\x87\x0aemployeeId").out == "(employeeId=*)\n"
    assert (
        cli("dn", "encode", "--output-format", "raw", NAME).out.encode(errors="surrogateescape")
        == BER
    )
    assert cli("dn", "decode", "--input-format", "raw", input=BER).status == 0
    assert cli("dn", "decode", "--input-format", "hex", PASTED["base64"]).status == 2


def test_a_truncated_line_takes_no_other_with_it(cli):
    status, out, err = cli("dn", "decode", input=f"{BER.hex()[:80]}\n3000\nzz?\n{BER.hex()}\n")
    assert (status, out) == (2, f"\n{NAME}\n") and "line 1" in err and "line 3" in err


def test_a_dump_with_a_row_missing_is_refused(cli):
    first, _, *rest = PASTED["xxd"].splitlines()
    status, out, err = cli("dn", "decode", input="\n".join([first, *rest]))
    assert (status, out) == (2, "") and "line 2" in err and "expected 10" in err


def test_ldif_gives_the_names_of_its_records(cli):
    ldif = (
        b"# extended LDIF\n# a comment that is\n folded\n\nversion: 1\n"
        b"dn: CN=Zo\xc3\n \xab,O\n =b\ncn: a=b\nmember: CN=not,\n O=this\n-\n\n"
        b"dn:: Q049w6\n k=\njpegPhoto:: /9j/\n\ndn:\nresult: 0 Success\n"
    )
    assert cli("dn", "convert", input=ldif) == (0, "CN=Zoë,O=b\nCN=é\n\n", "")
    assert cli("dn", "convert", "dn:: Q049w6k=").out == "CN=é\n"


@pytest.mark.parametrize(
    ("text", "out", "line"),
    [
        ("(&(a=1)\n(b=2)\n(c=3)\n", "(b=2)\n(c=3)\n", 1),
        ("(a=1\n(b=2)\n", "(b=2)\n", 1),
        ("(&\n  (a=1)\n  (b=2)\n(c=3)\n", "(c=3)\n", 3),
        ("(&\n  (a=1)\n  (b>2)\n)\n(c=3)\n", "(c=3)\n", 3),
    ],
)
def test_a_bad_filter_takes_no_other_with_it(cli, text, out, line):
    outcome = cli("filter", "format", input=text)
    assert (outcome.status, outcome.out, outcome.err.count("error:")) == (2, out, 1)
    assert f"line {line}:" in outcome.err


@pytest.mark.parametrize("form", ["{!r}", "bytearray({!r}),", "{!r} "])
def test_pythons_bytes_are_ber(cli, form):
    ber = DN.parse("CN=é'\\\"\\\\=\\0A").to_ber()
    for data in (ber, ber.hex().encode(), base64.encodebytes(ber)):
        assert cli("dn", "decode", form.format(data)).out == "CN=é'\\\"\\\\=\\0A\n"


def test_many_dumps_share_the_bound_on_repeats(cli):
    dump = "00000000  30 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00\n*\n00900000\n"
    assert cli("dn", "decode", input=dump * 3).err.count("repeat over the limit") == 2
