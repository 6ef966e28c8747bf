"""What was probably meant by a command, an option or a choice that does not exist."""

# What people call them.
_SYNONYMS = {
    "dn": "name subject rdn",
    "filter": "search ldif",
    "message": "msg ber packet",
    "cert": "x509 certificate crl csr pem",
    "capture": "pcap pcapng dump read",
    "decode": "parse show print",
    "convert": "parse format",
    "format": "parse convert pretty simplify normalize",
    "compare": "diff equal",
    "match": "eval test grep search",
    "explain": "lint check validate dump unescape",
    "--version": "v version",
    "--output-format": "format base64 hex raw der",
    "--json": "format",
    "--csv": "format",
    "--indent": "pretty",
    "--field": "subject issuer",
    "rfc4514": "ldap",
    "dotnet": "windows microsoft",
    "raw": "der ber bin binary",
}


def meant(guess: str, known: list[str]) -> list[str]:
    from difflib import get_close_matches  # only an error needs it

    word, by_word = guess.lstrip("-"), {each.lstrip("-"): each for each in known}
    return (
        [each for each in known if word in _SYNONYMS.get(each, "").split()]
        or [each for plain, each in by_word.items() if len(word) > 1 and plain.startswith(word)]
        or [by_word[close] for close in get_close_matches(word, by_word, cutoff=0.7)]
    )


def question(words: list[str]) -> str:
    return f"Did you mean {' or '.join(map(repr, words))}?" if words else ""


def suggestion(guess: str, known: list[str]) -> str:
    """Empty if there is none."""
    return question(meant(guess, known))
