"""Draws a study's plots and writes its tables to summary.md, in the study's folder."""

import argparse
import re
import shutil
import sys
from pathlib import Path

from figures import all_figures
from results import Study
from tables import all_tables, arrivals, ladders

PAGE = Path(__file__).resolve().parents[2] / "docs" / "study.md"


def publish(tables: dict[str, str], pictures: list[Path], page: Path) -> None:
    """Replaces each table between its marks on the page, and copies the plots beside it."""
    if "claims" not in tables:
        raise ValueError("the page compares with Ruckig, which this study lacks")
    text = page.read_text(encoding="utf-8")
    for name, table in tables.items():
        marked = re.search(rf"<!-- {name} -->\n(.*?)<!-- end -->", text, re.DOTALL)
        if not marked:
            raise ValueError(f"{page} has no place marked <!-- {name} -->")
        text = f"{text[: marked.start(1)]}\n{table}\n\n{text[marked.end(1) :]}"
    images = page.parent / "images" / "study"
    images.mkdir(parents=True, exist_ok=True)
    for picture in pictures:
        shutil.copy(picture, images)
    page.write_text(text, encoding="utf-8")


def report(folder: Path, docs: bool) -> None:
    study = Study(folder)
    tables = all_tables(study)
    for name, side_table in {"ladders": ladders, "arrivals": arrivals}.items():
        if (folder / name / "results.csv").exists():
            tables[name] = side_table(Study(folder / name))
    summary = "\n\n".join(f"## {name.capitalize()}\n\n{table}" for name, table in tables.items())
    (folder / "summary.md").write_text(summary + "\n", encoding="utf-8")
    pictures = []
    for name, figure in all_figures(study).items():
        pictures.append(folder / f"{name}.png")
        figure.savefig(pictures[-1], dpi=90)
    if docs:
        publish(tables, pictures, PAGE)
    print(
        tables["size"],
        tables["endings"],
        tables.get("claims", ""),
        f"Plots and summary.md are in {folder}.",
        sep="\n\n",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the output folder of cfs45_study")
    parser.add_argument("--docs", action="store_true", help="also put the tables and plots into docs/study.md")
    arguments = parser.parse_args()
    try:
        report(arguments.folder, arguments.docs)
    except KeyError as error:
        sys.exit(f"{arguments.folder} does not hold a study's results: {error} is missing or unknown")
    except (OSError, ValueError) as error:
        sys.exit(f"{arguments.folder}: {error}")


if __name__ == "__main__":
    main()
