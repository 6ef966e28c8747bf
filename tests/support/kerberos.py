"""A real MIT KDC in a temporary folder, and a relay that records one connection. Loopback only."""

import select
import socket
import subprocess
import threading
from contextlib import contextmanager

from tests.support.packets import Connection
from tests.support.slapd import free_port, wait_for
from tests.support.tools import program, run

REALM = "EXAMPLE.TEST"
_CONFIG = """
[libdefaults]
default_realm = {realm}
dns_lookup_kdc = false
dns_lookup_realm = false
dns_canonicalize_hostname = false
qualify_shortname = ""
rdns = false
udp_preference_limit = 1
allow_rc4 = true
permitted_enctypes = {kind}
[realms]
{realm} = {{
kdc = 127.0.0.1:{port}
kdc_listen = 127.0.0.1:{port}
kdc_tcp_listen = 127.0.0.1:{port}
database_name = {folder}/principals
key_stash_file = {folder}/stash
master_key_type = {kind}
supported_enctypes = {kind}:normal
}}
[logging]
kdc = FILE:{folder}/kdc.log
"""


@contextmanager
def realm(folder, kind, setenv):
    """Yields the keytab of `ldap/localhost`, with `alice` logged in."""
    server, admin = program("krb5kdc", "krb5-kdc"), program("kadmin.local", "krb5-admin-server")
    port, config, keytab = free_port(), folder / "krb5.conf", folder / "ldap.keytab"
    config.write_text(_CONFIG.format(realm=REALM, port=port, folder=folder, kind=kind))
    places = {"KRB5_CONFIG": config, "KRB5_KDC_PROFILE": config, "KRB5_KTNAME": keytab}
    for name, path in (
        places | {"KRB5CCNAME": folder / "tickets", "KRB5RCACHEDIR": folder}
    ).items():
        setenv(name, str(path))
    run(program("kdb5_util", "krb5-kdc"), "create", "-s", "-P", "made-up")
    for query in (
        "addprinc -pw made-up alice",
        "addprinc -randkey ldap/localhost",
        f"ktadd -k {keytab} ldap/localhost",
    ):
        run(admin, "-p", "admin", "-q", query)
    with subprocess.Popen([server, "-n"], stderr=subprocess.DEVNULL) as process:
        try:
            wait_for(port, process)
            run(program("kinit", "krb5-user"), "alice", input=b"made-up\n")
            yield keytab
        finally:
            process.kill()


@contextmanager
def relay(port, frames):
    """Yields a port that leads to `port`, and adds what passes to `frames`."""

    def carry():
        link = Connection()
        frames.extend(link.open())
        with (
            listener.accept()[0] as client,
            socket.create_connection(("127.0.0.1", port)) as server,
        ):
            while ready := select.select([client, server], [], [], 30)[0]:
                if not (data := ready[0].recv(1400)):
                    return
                frames.extend(link.send(data) if ready[0] is client else link.reply(data))
                (server if ready[0] is client else client).sendall(data)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        (thread := threading.Thread(target=carry, daemon=True)).start()
        yield listener.getsockname()[1]
        thread.join()
