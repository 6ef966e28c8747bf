"""Packet captures to LDAP messages and operations.

`reader`, `exchanges` and `records` have the public names. There is a folder for each stage:

    files/       bytes    -> frames
    network/     frames   -> ordered bytes
    security/    bytes    -> plain bytes
    framing/     bytes    -> messages
    operations/  messages -> operations

`pipeline` hands each frame to `network`, which calls `framing`, which calls `security`. What they
find goes into the queue of `context.Capture`, from which the pipeline yields it in frame order.
"""
