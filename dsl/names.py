"""When two spellings are the same name."""

from functools import lru_cache
from unicodedata import normalize

_APOSTROPHES = str.maketrans("‘’", "''")


@lru_cache(maxsize=65536)
def fold(name: str) -> str:
    """The key under which a name matches, whatever its case, spacing or Unicode form."""
    return " ".join(normalize("NFKC", name).translate(_APOSTROPHES).casefold().split())
