"""Ordered bytes to messages, and to events for what cannot be read."""
