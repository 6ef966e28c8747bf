"""The sizes of what could not be read, for every layer that can lose bytes."""


def content_in(lost: int, last_size: int, last_content: int) -> int:
    """How much content `lost` bytes held, if their records or buffers were like the last one."""
    return max(lost + lost // -last_size * (last_size - last_content), 0) if last_size else 0


def amounts_lost(missing: int, passed_over: int) -> str:
    counts = (missing, "not captured"), (passed_over, "passed over")
    return ", ".join(f"{count:,} bytes {fate}" for count, fate in counts if count)
