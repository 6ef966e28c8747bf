"""Files, pipes and pasted text, turned into items."""
