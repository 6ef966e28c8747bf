r"""A Markdown extension that reads `\|` in a table's code as `|`, as GitHub's Markdown does.

Python-Markdown keeps the backslash, so the filter `(|)` would show as `(\|)`.
"""

from markdown import Extension
from markdown.treeprocessors import Treeprocessor

AFTER_INLINE = 15  # a priority: code spans are made at 20


class Unescape(Treeprocessor):
    def run(self, root):
        for code in root.iterfind(".//table//code"):
            code.text = code.text and code.text.replace(r"\|", "|")


class TablePipes(Extension):
    def extendMarkdown(self, md):
        md.treeprocessors.register(Unescape(md), "table_pipes", AFTER_INLINE)
