"""A real OpenLDAP server in a temporary folder, on a free loopback port."""

import base64
import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from tests.support.tools import missing, program, run

SUFFIX = "dc=example,dc=test"
ADMIN, PASSWORD = f"cn=admin,{SUFFIX}", "s3cret"
SCHEMAS = Path("/etc/ldap/schema")
LOADED_SCHEMAS = [SCHEMAS / f"{name}.schema" for name in ("core", "cosine", "nis", "inetorgperson")]
ROOT_ENTRY = SUFFIX, {"objectClass": ["dcObject", "organization"], "dc": ["example"], "o": ["Ex"]}

_CONFIG = """
{includes}
modulepath /usr/lib/ldap
moduleload back_mdb
moduleload sssvlv
moduleload syncprov
moduleload ppolicy
moduleload memberof
moduleload deref
sizelimit unlimited
database mdb
maxsize 1073741824
dbnosync
suffix "{suffix}"
rootdn "{admin}"
rootpw {password}
directory {folder}
{extra}
overlay sssvlv
overlay syncprov
{sync}
overlay ppolicy
"""


def ldif(entries):
    def line(name, value):
        octets = value.encode() if isinstance(value, str) else value
        return f"{name}:: {base64.b64encode(octets).decode()}\n"

    return "\n".join(
        line("dn", dn) + "".join(line(name, v) for name, values in entry.items() for v in values)
        for dn, entry in entries
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


@contextmanager
def slapd(folder, entries, extra="", sync=""):
    """Yields the port. `extra` are settings of the database, and `sync` of syncprov."""
    server, loader = program("slapd", "slapd"), program("slapadd", "slapd")
    if not SCHEMAS.is_dir():
        missing(f"needs {SCHEMAS} (Debian package slapd)")
    config = folder / "slapd.conf"
    includes = "\n".join(f"include {path}" for path in LOADED_SCHEMAS)
    names = {"suffix": SUFFIX, "admin": ADMIN, "password": PASSWORD, "sync": sync}
    config.write_text(_CONFIG.format(includes=includes, folder=folder, extra=extra, **names))
    run(loader, "-f", config, input=ldif([ROOT_ENTRY, *entries]).encode())
    port = free_port()
    command = [server, "-d", "0", "-f", config, "-h", f"ldap://127.0.0.1:{port}/"]
    with subprocess.Popen(command) as process:
        try:
            wait_for(port, process)
            yield port
        finally:
            process.kill()


def wait_for(port, process):
    for _ in range(400):
        assert process.poll() is None, "the server stopped"
        try:
            socket.create_connection(("127.0.0.1", port)).close()
            return
        except ConnectionRefusedError:
            time.sleep(0.025)
    raise TimeoutError("the server did not start")


def ldap_tool(name, port, *arguments, bind=(ADMIN, PASSWORD), check=True, **options):
    credentials = ["-D", bind[0], "-w", bind[1]] if bind else []
    command = [program(name, "ldap-utils"), "-x", "-H", f"ldap://127.0.0.1:{port}", *credentials]
    if check:
        return run(*command, *arguments, **options)
    return subprocess.run([*command, *arguments], capture_output=True, timeout=60, **options)


@contextmanager
def tcpdump(port, path):
    """Records one loopback port. It needs the right to capture."""
    command = [program("tcpdump", "tcpdump"), "-i", "lo", "-B", "262144", "-U", "-w", "-"]
    with (
        path.open("wb") as output,
        subprocess.Popen(
            [*command, f"tcp port {port}"], stdout=output, stderr=subprocess.PIPE, text=True
        ) as process,
    ):
        try:
            if "listening on" not in (said := process.stderr.readline()):
                raise PermissionError(said)
            yield
            time.sleep(1.5)  # the kernel hands packets over once a second
        finally:
            process.terminate()
            process.stderr.read()
