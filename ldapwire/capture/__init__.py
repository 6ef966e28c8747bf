"""Capture files -> frames -> packets -> TCP streams -> SASL buffers -> records."""
