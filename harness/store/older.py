"""Facts that versions up to 0.3.0 stored only in the words of a run's message."""

import re

from harness.model import units
from harness.model.records import Record
from harness.model.statuses import CRASHED, REFUSED

_RANGE_LIMIT = re.compile(r"the encoded range is .*?; the limit of .*? is ([\d,]*\d)")
_SETUP_LIMIT = re.compile(r"while .*: it took more than the setup limit of ([\d.,]+ [a-z]+)")


def with_limits(record: Record) -> Record:
    """The record, with the column `range_limit` or `setup_limit` if that limit ended the run."""
    status, message = record.get("status"), record.get("message") or ""
    if status == REFUSED and (found := _RANGE_LIMIT.match(message)):
        return {"range_limit": found[1].replace(",", "")} | record
    if status == CRASHED and (found := _SETUP_LIMIT.fullmatch(message)):
        return {"setup_limit": units.seconds(found[1].replace(",", ""))} | record
    return record


def lacked_or_tools(record: Record) -> bool:
    """Version 0.1.0 stored a missing library as a refusal."""
    message: str = record.get("message", "")
    return record["status"] == REFUSED and message.startswith("cpsat needs OR-Tools")
