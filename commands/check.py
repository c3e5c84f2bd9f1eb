"""list what fails too soon, is buried, is overdue or lacks data; exit 1 if any finding is open"""

import textwrap
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TextIO

from .. import core
from ..core.building.checking import Checked, search_embedded
from ..core.display.findings import extent_text
from ..core.exchange.bcf import require_bcf
from ..core.exchange.bcf_topics import export_findings
from ..core.exchange.json_results import FINDING_COLUMNS, finding_record
from ..core.geometry.meshes import KeptMeshes, MeshSource, no_meshes
from ..core.method.findings.finding import kind_title
from ..core.method.lives.design_lives import building_life
from ..core.support.messages import Message
from . import options
from .loading import assess_together, distinct_paths, load, report_doubts
from .output import print_csv, print_json, print_line, progress, say

_NAMES_SHOWN = 4


def add_arguments(parser: ArgumentParser) -> None:
    options.add_models(parser)
    options.add_design_life(parser)
    options.add_assessing(parser)
    options.add_format(parser)
    parser.add_argument(
        "--no-geometry", action="store_true", help="skip the search for embedded elements, and rank by stated sizes"
    )
    parser.add_argument("--bcf", metavar="OUT", help="also save the findings as BCF")
    parser.add_argument("--author", default="", help="the author of the BCF topics")


def run(arguments: Namespace, results: TextIO) -> int:
    if arguments.bcf is not None:
        options.check_output(arguments.bcf, *arguments.models, *(arguments.library or ()))
        require_bcf(arguments.bcf)
    paths = distinct_paths(arguments.models)
    parts = _check(paths, arguments)
    if arguments.bcf is not None:
        export_findings(parts, arguments.bcf, arguments.author)
    records = [
        finding_record(part.inventory, finding, area, part.adviser.advise(group.first)) | {"model": path}
        for path, part in zip(paths, parts, strict=True)
        for group in part.groups
        for finding, area in zip(group.findings, group.areas, strict=True)
    ]
    if arguments.format == "json":
        print_json({"findings": records}, results)
    elif arguments.format == "csv":
        print_csv((*FINDING_COLUMNS, "model", "code", "housekeeping", "area", "advice"), records, results)
    else:
        _print_groups(paths, parts, results)
    groups = [group for part in parts for group in part.groups]
    still_open = [group for group in groups if group.first.note is None]
    chores = sum(group.is_housekeeping for group in still_open)
    accepted = len(groups) - len(still_open)
    say(Message("findings-counted", open=len(still_open) - chores, accepted=accepted, housekeeping=chores))
    return int(bool(still_open))


def _check(paths: list[str], arguments: Namespace) -> list[Checked]:
    loaded = [load(path, arguments) for path in paths]
    if not (arguments.design_life or any(building_life(each.inventory) for each in loaded)):
        say(Message("no-design-life"))
    for each in loaded:
        report_doubts(each.inventory)
    assessments = assess_together(loaded, arguments.design_life, arguments.as_of)
    models = [each.model for each in loaded]
    meshes: list[MeshSource] = [no_meshes if arguments.no_geometry else KeptMeshes(model) for model in models]
    with progress():
        assessments = core.as_one_building(assessments, models, meshes)
        parts = list(zip(models, assessments, strict=True))
        enclosures = [{} for _ in models] if arguments.no_geometry else search_embedded(parts, meshes)
        checked = []
        for each, assessment, embedded, source in zip(loaded, assessments, enclosures, meshes, strict=True):
            inventory, findings = assessment.inventory, core.find_findings(assessment, embedded)
            areas = core.measure_findings(findings, core.Takeoff(each.model, inventory, source))
            groups = core.group_findings(inventory, findings, areas)
            checked.append(Checked(each.model, inventory, groups, core.Adviser(inventory, each.libraries)))
    return checked


def _print_groups(paths: list[str], parts: list[Checked], results: TextIO) -> None:
    listed = [(group, part, path) for path, part in zip(paths, parts, strict=True) for group in part.groups]
    listed.sort(key=lambda each: (each[0].is_housekeeping, each[0].rank))
    for at, (group, part, path) in enumerate(listed):
        if group.is_housekeeping and not (at and listed[at - 1][0].is_housekeeping):
            for line in ("",) * bool(at) + ("Housekeeping",):
                print_line(line, results)
        where = f", {Path(path).name}" if len(paths) > 1 else ""
        print_line(f"{kind_title(group.first.kind)}: {group.label} ({extent_text(group)}{where})", results)
        text = group.first.message + ("" if group.first.note is None else f" Accepted: {group.first.note}")
        if group.first.note is None and not group.is_housekeeping:
            text += f" {part.adviser.advise(group.first).text}"
        if len(group.names) > 1:
            text = f"{', '.join(group.names[:_NAMES_SHOWN])}{' and others' * (len(group.names) > _NAMES_SHOWN)}. {text}"
        for line in textwrap.wrap(text, 100, initial_indent="    ", subsequent_indent="    "):
            print_line(line, results)
