"""A title that someone typed above a file, in a format that has no place for one."""

import re

from edaflow.formats.source import Source

# One line of words and mild punctuation. A spreadsheet leaves its empty cells at the end.
_PROSE = re.compile(
    r"""\s*(?P<title>"?(?P<word>[^\W\d_]{2,}+)(?![\w:])"""
    r"""(?:[\w .:'"/&!?#\-\u2013\u2014]|,\ (?=\w+\ ))*+[,;\t ]*)\n"""
    r"(?!\s*(?:[<>=+~]|-\ ?\w))"  # or else the line may be the first terms of a row of OPB
)
# Words that open a line of one of the formats.
_KEYWORDS = re.compile(
    r"min|max|minimi[sz]e|maximi[sz]e|soft|module|aag|aig|stil|grid|array|routing|net|edaflow|x+",
    re.IGNORECASE,
)
_CELLS = re.compile(r"\s*(?:[01xd?*-]|true|false)[^,\n]{0,3},", re.IGNORECASE)
_HEAD = 1024  # bytes


def without_title(source: Source) -> Source | None:
    """`source` with its title made a blank line, or None if it has no title."""
    head = source.data[:_HEAD].decode(errors="ignore")
    found = _PROSE.match(head)
    if found is None or _KEYWORDS.fullmatch(found["word"]):
        return None
    if "," in found["title"].rstrip(",;\t ") and _CELLS.match(head, found.end()):
        return None  # it names the columns
    start, end = (len(head[:at].encode()) for at in found.span("title"))
    return Source(source.data[:start] + source.data[end:], source.path)
