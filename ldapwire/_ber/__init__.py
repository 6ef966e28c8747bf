"""BER, driven by the pyasn1 specs: `plan` walks a spec, `reader` and `writer` compile the plan."""
