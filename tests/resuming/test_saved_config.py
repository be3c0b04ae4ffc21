"""A results folder can be run again, from the copy of its config."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from doubling import InputError
from harness.store import read_runs, read_sweeps
from harness.sweep.saved_config import open_config, save_config
from tests.resuming.inline import InlinePool, sweep


@pytest.fixture
def project(case, tmp_path):
    case("merged")
    Path("project").mkdir()
    for name in ("A.yaml", "A2.yaml", "a.tsp", "p.sh"):
        Path(name).rename(f"project/{name}")
    return tmp_path / "project"


def run_folder(folder, out=None):
    """The number of runs that this did."""
    config, usual = open_config(Path(folder))
    sweep(config, out or usual, pool := InlinePool())
    return pool.runs


@pytest.mark.slow
def test_the_command_resumes_a_folder(project, lab):
    with pytest.raises(KeyboardInterrupt):
        sweep("project/A.yaml", "out", InlinePool(patience=1))
    assert "A: 2 runs, 1 done, 1 to do" in lab.doubling("run", "out", "--no-report")
    assert [record["value"] for record in lab.records()] == ["4", "4"]
    assert not Path("results").exists()


def test_the_copy_is_of_the_latest_config_and_works_from_anywhere(project, monkeypatch):
    sweep("project/A.yaml", "out")
    sweep("project/A2.yaml", "out")
    text = Path("project/A2.yaml").read_text()
    assert Path("out/sweep.yaml").read_text().startswith(text)
    Path("project/A2.yaml").unlink()
    monkeypatch.chdir("out")
    assert run_folder(".") == 0 and [s["config"] for s in read_sweeps(".")][1:] == [text]
    assert run_folder(".", "../deep/er") == 1 and run_folder("../deep/er") == 0


def test_a_missing_file_is_named(project):
    with pytest.raises(InputError, match=r"project: this folder has no sweep\.yaml"):
        run_folder("project")
    sweep("project/A2.yaml", "out")
    Path("project/p.sh").unlink()
    with pytest.raises(InputError, match=r"out/sweep\.yaml:5: there is no file .*project/p\.sh"):
        run_folder("out")
    shutil.rmtree("project")
    with pytest.raises(InputError, match=r"out/sweep\.yaml:3: no file matches project/a\.tsp"):
        run_folder("out")


def test_absolute_paths_come_from_the_original_and_are_not_stored(project, tmp_path):
    config = project / "A2.yaml"
    config.write_text(config.read_text().replace("./p.sh", f"{project}/p.sh"))
    sweep(config, "out")
    assert not any(str(tmp_path) in path.read_text() for path in Path("out").iterdir())
    assert run_folder("out") == 0 and len(read_runs("out")) == 1
    config.write_text(config.read_text().replace("5s", "6s"))
    with pytest.raises(InputError, match=r"absolute paths, and project/A2\.yaml is missing or"):
        run_folder("out")


def test_a_path_through_the_root_is_not_stored(tmp_path):
    config, _ = open_config(Path(__file__).with_name("cases") / "renamed/after.yaml")
    config = replace(config, origin=Path("/private/me/after.yaml"))
    save_config(config, tmp_path, [])
    assert "private" not in Path("sweep.yaml").read_text()
    assert open_config(tmp_path)[0].name == "after"


def test_what_the_user_wrote_is_never_overwritten(project):
    own = Path(shutil.copy("project/A.yaml", "project/sweep.yaml"))
    sweep(own, "project")
    sweep("project/A2.yaml", "project")
    assert own.read_text() == Path("project/A.yaml").read_text()

    sweep("project/A2.yaml", "out")
    copy = Path("out/sweep.yaml")
    copy.write_text(edited := copy.read_text() + "  - {command: ./p.sh 3}\n")
    config, _ = open_config(Path("project/A2.yaml"))
    assert "was written by hand" in save_config(config, Path("out"), read_sweeps("out"))
    assert run_folder("out") == 1 and copy.read_text() == edited
    sweep(config, "out")  # The edited config is now in the provenance.
    assert "p.sh 3" not in copy.read_text()
