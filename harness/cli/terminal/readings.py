"""What ``doubling run`` says of how its files are read."""

from collections.abc import Iterator

from doubling.errors import InputError
from doubling.formats.reading import instance_in
from harness.cli.terminal.lines import first_few
from harness.config.files import InstanceFile
from harness.config.reader import Config
from harness.sweep.instance_maker import unreadable
from harness.sweep.plan import Plan
from harness.sweep.result import Result


def previewed(config: Config, plan: Plan) -> Iterator[str]:
    """Read each file, as the sweep would."""
    for file in {run.instance.instance_id: run.instance.recipe for run in plan.runs}.values():
        if not isinstance(file, InstanceFile):
            continue
        try:
            reading = instance_in(file.path, file.problem, file.parameters).reading
        except InputError as error:
            if not file.optional:
                raise unreadable(config, file, str(error)) from None
            yield f"skipped {error}"
        else:
            assert reading is not None
            yield f"read {file.key} for {file.problem} as {reading.summary}"
            yield from (f"  note: {note}" for note in reading.notes)


def noted(result: Result) -> list[str]:
    notes = {
        f"note: {record['file']}: {note}": None
        for _, record in result.records
        for note in record.get("reading_notes", "").splitlines()
    }
    return first_few([*notes], "such notes")
