"""Bring the ways of marking names to IOB2."""

import re
from collections.abc import Iterable

OUTSIDE = ("O", "0", "o", "_", "-", "")
PREFIXED = re.compile(r"[BILUES]-.+")


def as_iob2(labels: Iterable[str]) -> list[str]:
    """From IOB1, IOB2, BILOU or BIOES, or from bare types, where each run is one name."""
    result = []
    open_type = None
    for label in labels:
        if label in OUTSIDE:
            result.append("O")
            open_type = None
            continue
        prefix, kind = (label[0], label[2:]) if PREFIXED.match(label) else ("I", label)
        result.append(f"{'I' if prefix in 'ILE' and kind == open_type else 'B'}-{kind}")
        open_type = kind if prefix in "BI" else None
    return result
