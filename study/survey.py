"""Record the additive structure of Steiner instances: ``python -m study.survey FILES FOLDER``."""

import argparse
import json
import math
from pathlib import Path
from typing import Any

import doubling
from doubling.encoding import embedding_encoding, gap_encoding
from doubling.encoding.covers import find_covers

SURVEY = "survey.jsonl"


def surveyed(path: Path) -> dict[str, Any]:
    """The ranges are for the sums of a tree. The plain one is of the weights over their divisor."""
    problem = doubling.read("steiner", path)
    divisor = math.gcd(*problem.values)
    problem = problem.with_values([value // divisor for value in problem.values])
    sums = problem.sums()
    best = gap_encoding(problem, sums, find_covers(problem, sums, "lattice", None))
    return {
        "file": path.name,
        "distinct_weights": len(problem.values),
        "divisor": str(divisor),
        "generators": [*map(str, best.generators)],
        "plain_range": str(embedding_encoding(problem, sums).size),
        "encoded_range": str(best.size),
    }


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m study.survey", description=__doc__)
    parser.add_argument("files", type=Path, help="a folder of .gr files, which may be compressed")
    parser.add_argument("folder", type=Path, help=f"the results folder that gets {SURVEY}")
    arguments = parser.parse_args()
    try:
        lines = [
            json.dumps(surveyed(path)) + "\n" for path in sorted(arguments.files.glob("*.gr*"))
        ]
        (arguments.folder / SURVEY).write_text("".join(lines), encoding="utf-8")
    except (doubling.DoublingError, OSError) as error:
        parser.exit(2, f"survey: {error}\n")


if __name__ == "__main__":
    main()
