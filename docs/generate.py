"""Rewrite the manual's generated tables from the code: ``python docs/generate.py``."""

import re
from pathlib import Path

from harness.columns import COLUMNS

PAGES = sorted(Path(__file__).parent.glob("*.md"))
_BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def columns() -> list[list[str]]:
    rows = [[f"`{re.sub('[.]$', '.*', c.name)}`", c.belongs_to, c.meaning] for c in COLUMNS]
    return [["column", "describes the", "meaning"], *rows]


TABLES = {"columns": columns}


def current(text: str) -> str:
    """A page's text, with each generated table brought up to date."""

    def filled(block: re.Match[str]) -> str:
        head, *rows = TABLES[block[2]]()
        lines = [f"| {' | '.join(row)} |\n" for row in [head, ["---"] * len(head), *rows]]
        return "\n".join([block[1], "".join(lines), block[3]])

    return _BLOCK.sub(filled, text)


if __name__ == "__main__":
    for page in PAGES:
        page.write_text(current(page.read_text("utf-8")), "utf-8")
