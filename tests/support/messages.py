import json

from ldapwire.protocol.json_writer import JsonWriter
from ldapwire.protocol.message import split_message

_WRITERS = JsonWriter(False), JsonWriter(True)


def document(message, show_secrets=True):
    return json.loads(_WRITERS[show_secrets].message(split_message(message)))
