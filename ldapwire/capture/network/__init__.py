"""Frames to the ordered bytes of each direction: links, IP, fragments, TCP and UDP."""
