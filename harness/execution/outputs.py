"""Telling the files that a program writes, such as its log, from those that it reads.

A change to a file that the command names brings the program's runs back, so the files that change
with every run must be left out.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from harness.config.method import Method
from harness.config.named_files import is_code, named_files
from harness.config.watched import stamp
from harness.store.journal import RUNS, SWEEPS


@contextmanager
def written_files(method: Method, code_too: bool) -> Iterator[set[str]]:
    """A set that has, after the block, the names of the files that were written during it.

    ``code_too`` is for a trial of a command that may compile its own program. During a real run,
    code that changes has more likely been rebuilt by the user.
    """

    def stamps() -> dict[str, object]:
        places = named_files(program, in_scripts=code_too) if program else []
        return {place: stamp(place) for place in places if code_too or not is_code(place)}

    program, written = method.program, set[str]()
    before = stamps()
    yield written
    if program:
        changed = [place for place, now in stamps().items() if now != before.get(place)]
        written.update(map(program.shown, changed))


@contextmanager
def work_files(method: Method) -> Iterator[set[str]]:
    """A set that has, after the block, what was written into the folder that a program shares.

    A file that was made and then removed shows as ``.``, the folder itself.
    """

    def stamps() -> dict[str, object]:
        if not method.program or method.program.fresh:
            return {}
        found: dict[str, object] = {}
        with suppress(OSError), os.scandir(method.program.folder) as entries:
            found["."] = method.program.folder.stat().st_mtime_ns
            found |= {each.name: each.stat().st_mtime_ns for each in entries if each.is_file()}
        return found

    before, written = stamps(), set[str]()
    yield written
    changed = {name for name, now in stamps().items() if now != before.get(name)} - {RUNS, SWEEPS}
    written.update(changed - {"."} or changed)
