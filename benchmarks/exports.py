"""Times the schedule of a generated model as ODS, beside the same as XLSX.

python benchmarks/exports.py [ELEMENTS]
"""

import sys
import tempfile
from pathlib import Path

from models import generate
from timing import check_same, timed

from service_life import core


def main(count: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        generate(count, path := Path(folder) / "model.ifc")
        assessment = core.assess(core.read_inventory(core.open_model(path)))
        files = [path.with_suffix(suffix) for suffix in (".xlsx", ".ods")]
        xlsx, ods = (timed(lambda _, file=file: core.export_schedule(assessment, file), 1) for file in files)
        cells = (
            [list(filter(None, row)) for table in core.read_spreadsheet(file).tables for _, row in table.lines]
            for file in files
        )
        check_same("The schedule", *cells)
    print(f"{count:,} elements: XLSX {xlsx:.1f} s, ODS {ods:.1f} s, {ods / xlsx:.2f} times as long")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 20_000)
