"""A program's results stand until a file that its command names changes, and no longer."""

import json
import shutil
import sys

import pytest

from harness.plugins.method_code import method_code
from tests.programs.conftest import on_square, program, script, use
from tests.runner.conftest import wait_for

pytestmark = pytest.mark.slow

FILES = {
    "p.txt": "",
    "unrelated.py": "",
    "main.py": "import helper\n# import unrelated\n",
    "helper.py": "",
    "pack/__init__.py": "",
    "pack/__main__.py": "",
    "pack/deep/part.py": "",
    "src/tool.py": "",
    "Solver.class": "",
    "Solver$1.class": "",
    "build/org/Main.class": "",
    "build/other/Part.class": "",
    "lib/a.jar": "",
    "main.mjs": "import './part.mjs'",
    "part.mjs": "",
    "plain": "./solver",
    "with space/data": "",
}


@pytest.mark.parametrize(
    "command, edited",
    [
        ("taskset -c 0 ./solver {instance}", "solver"),
        ("env MODE=fast ./solver", "solver"),
        ("timeout 10 ./solver", "solver"),
        ("sh -c './solver<{instance}|cat'", "solver"),
        ("sh -c 'cd bin && ./inner'", "bin/inner"),
        ("env on-the-path", "bin/on-the-path"),
        ("bash plain", "plain"),
        ("./wrapper", "bin/inner"),
        ("./solver --tuning=p.txt", "p.txt"),
        ("./solver 'with space/data'", "with space/data"),
        ("python3 main.py", "helper.py"),
        ("python3 -m pack", "pack/deep/part.py"),
        ("env PYTHONPATH=src python3 -m tool", "src/tool.py"),
        (f"{sys.executable} -m installed", "site/installed/more.py"),
        ("java Solver", "Solver$1.class"),
        ("java -cp build org.Main", "build/other/Part.class"),
        ("java -cp 'build:lib/*' org.Main", "lib/a.jar"),
        ("node main.mjs", "part.mjs"),
    ],
)
def test_a_named_file_counts_and_no_other(bench, read, monkeypatch, command, edited):
    folder = bench.folder
    for name, text in (
        FILES | {"site/installed/__init__.py": "", "site/installed/more.py": ""}
    ).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    script(folder, "wrapper", 'exec "$(dirname "$0")/bin/inner"')
    for name in ("bin/inner", "bin/on-the-path"):
        script(folder, name, "echo 1 3")
    monkeypatch.setenv("PATH", str(folder / "bin"), prepend=":")
    monkeypatch.setenv("PYTHONPATH", str(folder / "site"))

    def code():
        text = json.dumps({"files": {"type": "maxcut", "path": "square.txt"}} | solvers)
        return method_code(read(text).methods["maxcut"][0])

    solvers = {"solvers": [program(command)]}
    before = code()
    for name in ("unrelated.py", "slow-a", "sweep.yaml"):
        (folder / name).write_text("changed = True\n")
    assert code() == before
    with (folder / edited).open("a") as file:
        file.write("\nchanged")
    assert code() != before


@pytest.mark.skipif(not shutil.which("taskset"), reason="needs taskset")
def test_a_rebuilt_program_behind_a_wrapper_runs_again(bench):
    use(bench, "stale-taskset")
    bench.run()
    output = bench.run("--dry-run")
    assert "0 to do" in output and ": taskset, solver\n" in output
    script(bench.folder, "solver", "echo 1 2")
    assert "1 to do" in bench.run("--dry-run")


def test_what_a_program_writes_is_not_watched(bench):
    script(
        bench.folder,
        "logs",
        'date +%N >> "$1"; grep -q "^4 1 6\\|^1 4 6" && date +%N > "$2"; echo 1 3',
    )
    (bench.folder / "late.txt").touch()
    on_square(bench, [program("./logs log.txt late.txt square.txt")], rounds=2)
    assert "late.txt, log.txt changed while" in bench.run()
    assert bench.records()[0]["rounds"] == 2
    output = bench.run("--dry-run")
    assert "0 to do" in output and ": logs, square.txt\n" in output


def test_a_rebuild_in_the_middle_stops_the_sweep(bench):
    script(bench.folder, "solver", "touch started; echo 1 3")
    on_square(bench, [program("env ./solver")], rounds=1000)
    sweep = bench.start()
    wait_for(lambda: (bench.out / "runs.jsonl").exists() and bench.records())
    script(bench.folder, "new", "echo 1 3")
    (bench.folder / "new").replace(bench.folder / "solver")
    assert "solver is another build" in bench.finish(sweep, code=2)


def test_files_of_one_name_keep_their_folders(bench):
    on_square(bench, ["naive"], files=[{"type": "maxcut", "path": "easy/g1.txt"}])
    bench.run()
    assert [*bench.by("file")] == ["g1.txt"]
    use(bench, "same-name-glob")
    assert "1 done, 1 to do" in bench.run()
    values = {name: record["value"] for name, record in bench.by("file").items()}
    assert values == {"easy/g1.txt": "3", "hard/g1.txt": "18"}
    files = [{"type": "maxcut", "path": ["*/g1.txt", "square.txt"]}]
    for name, excluded in [("g1.txt", "2 runs"), ("easy/g1.txt", "1 run")]:
        on_square(bench, ["naive"], files=files, exclude=[{"file": name}])
        assert f"{excluded} excluded" in bench.run("--dry-run")
