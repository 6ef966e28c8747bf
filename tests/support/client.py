"""An LDAP client made of ldapwire and a socket."""

import itertools
import socket

from ldapwire import BindRequest, Control, LDAPResult, Message, MessageReader, SimpleCredentials
from tests.support.slapd import ADMIN, PASSWORD


class Client:
    def __init__(self, port, address="127.0.0.1"):
        self.socket = socket.create_connection((address, port), timeout=30)
        self.reader, self.ids = MessageReader(), itertools.count(1)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.socket.close()

    def send(self, op, *controls):
        message = Message(
            next(self.ids), op, [c if isinstance(c, Control) else c.to_control() for c in controls]
        )
        self.socket.sendall(message.to_ber())
        return message.id

    def receive(self):
        """The next message, or None once the server has closed."""
        chunk = b""
        while not (messages := self.reader.feed(chunk, max_messages=1)):
            if not (chunk := self.socket.recv(65536)):
                return None
        return messages[0]

    def ask(self, op, *controls):
        """Every reply, with the result last."""
        self.send(op, *controls)
        replies = [self.receive()]
        while not isinstance(replies[-1].op, LDAPResult):
            replies.append(self.receive())
        return replies

    def result(self, op, *controls):
        return self.ask(op, *controls)[-1].op

    def bind(self, name=ADMIN, password=PASSWORD):
        assert self.result(BindRequest(name, SimpleCredentials(password))).result_code == 0
