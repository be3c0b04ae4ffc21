"""Write the study's page, figures and tables from the records in a folder."""

import argparse
import shutil
from pathlib import Path

from doubling.errors import DoublingError
from harness.store import RUNS, Journal, read_runs
from study.page import answer, render, save


def take(source: Path, folder: Path) -> None:
    """Replace each sweep in ``folder`` by its latest records in ``source``, if it has any."""
    for sweep in (path.parent for path in source.glob(f"*/{RUNS}")):
        if not (place := folder / sweep.name).exists() or not place.samefile(sweep):
            latest = read_runs(sweep).values()
            shutil.rmtree(place, ignore_errors=True)
            place.mkdir(parents=True)
            for path in set(sweep.glob("*.jsonl")) - {sweep / RUNS}:
                shutil.copy(path, place)
            with Journal(place / RUNS) as journal:
                journal.append([*latest])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m study", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds a results folder for each sweep")
    parser.add_argument("--page", type=Path, help="the page to write; by default FOLDER/study.md")
    parser.add_argument("--take", type=Path, help="first replace the records by those in here")
    arguments = parser.parse_args()
    folder, page = arguments.folder, arguments.page or arguments.folder / "study.md"
    try:
        if arguments.take:
            take(arguments.take, folder)
        answers = answer(folder)
        save(answers, folder)
        page.write_text(render(answers, folder, page), encoding="utf-8")
    except (DoublingError, OSError) as error:
        parser.exit(2, f"study: {error}\n")
    except KeyError as error:
        parser.exit(
            2, f"study: {folder}: no run has {error}; finish the sweeps with `make study-sweeps`\n"
        )
    print(f"The answers are in {page}")


if __name__ == "__main__":
    main()
