"""The recordings in tests/lab that several tests use, and their keys."""

from tests.support import lab

TLS, KEYLOG = lab.FOLDER / "tls13-keyupdate.pcap", lab.FOLDER / "tls13-keyupdate.keylog"
SEALED, KEYTAB = lab.FOLDER / "ad-krb-sealed.pcap", lab.FOLDER / "ad-dc.keytab"
