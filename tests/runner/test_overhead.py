"""What makes a further round cheap: kept instances, and a worker that is quick to fork."""

import re
import sys
from pathlib import Path

import pytest

PLUGIN = """
import os, doubling, generators

@generators.weight_family("logged")
def logged(rng):
    with open(os.environ["TEST_NOTES"] + "/made", "a") as made:
        made.write("once\\n")
    return [rng.getrandbits(BITS) for _ in range(40)]
"""
GATHER = """
import mmap, os
from harness.execution.isolation import memory
from harness.execution.worker import huge_pages

full, gappy = b"x" * (32 << 20), mmap.mmap(-1, 64 << 20, mmap.MAP_PRIVATE)
for start in range(0, len(gappy), 1 << 20):
    gappy[start : start + (960 << 10)] = b"x" * (960 << 10)
before = memory.resident(os.getpid())
huge_pages.HugePages().gather()
print(memory.resident(os.getpid()) - before, open("/proc/self/smaps_rollup").read())
"""


@pytest.mark.slow
@pytest.mark.parametrize(("bits", "is_kept"), [(8, True), (600_000, False)])
def test_a_small_instance_is_made_once_for_all_rounds(lab, bits, is_kept):
    (lab.folder / "logged.py").write_text(PLUGIN.replace("BITS", str(bits)))
    lab.configure(["naive"], plugins=["logged.py"], weights=["logged"], seeds=3, rounds=3)
    lab.run()
    assert [record["rounds"] for record in lab.records()] == [3, 3, 3]
    assert len({record["instance_digest"] for record in lab.records()}) == 3
    assert ((lab.folder / "made").read_text().count("once") == 3) == is_kept


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux moves memory into huge pages")
def test_only_memory_that_is_in_use_moves_into_huge_pages(lab):
    setting = Path("/sys/kernel/mm/transparent_hugepage/enabled")
    said = lab.finish(lab.spawn("-c", GATHER))
    assert int(said.split()[0]) < 2 << 20
    release = re.findall(r"\d+", Path("/proc/sys/kernel/osrelease").read_text())
    if [*map(int, release[:2])] < [6, 1] or not setting.exists():
        pytest.skip("this kernel cannot move memory into huge pages")
    assert int(re.search(r"AnonHugePages: +(\d+)", said)[1]) > 0
