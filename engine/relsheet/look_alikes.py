"""Names as the eye reads them, to find one thing that is typed in two ways."""

import re
import unicodedata

_AS_LATIN = str.maketrans("авекмнорстухі", "abekmhopctyxi")


def tidy(name: str) -> str:
    """A name without the differences that cannot be seen in a cell, such as a no-break space."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def skeleton(name: str) -> str:
    """The same text for all names that differ only in case or by look-alike letters."""
    return tidy(name).casefold().translate(_AS_LATIN)


def outline(name: str) -> tuple[str, ...]:
    """As `skeleton`, and also without spaces, dashes, № or leading zeros. 1.1 is not 11."""
    text = skeleton(unicodedata.normalize("NFKC", name.replace("№", " "))).upper()
    text = re.sub(r"^NO\.?(?= ?\d)", "", text)
    text = re.sub(r"O(?=\d)|(?<=\d)O", "0", text)
    parts = re.findall(r"\d+|[^\d\s_.,#\-‐‑–—−\u200b\ufeff]", text)
    return tuple(part.lstrip("0") or "0" for part in parts)
