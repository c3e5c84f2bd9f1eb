"""Operators that ask for a file."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, StringProperty
from bpy.types import Context

from ..core.support.messages import Message, Refusal
from ..scene.host import current_host
from ..scene.snapshot import Snapshot
from .base import FINISHED, ONCE, UNSEEN, ModelOperator, Outcome
from .jobs import JobOperator, ModelJobOperator


class FileOperator(ModelOperator, JobOperator):
    """Asks for a file, unless it is given one."""

    filepath: StringProperty(name="File", subtype="FILE_PATH", options=ONCE)
    suggested_name = ""

    def prepare(self, context: Context, latest: Snapshot) -> Outcome:
        if self.filepath:
            return self.execute(context)
        self.filepath = self.suggested_path(latest)
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}

    def suggested_path(self, latest: Snapshot) -> str:
        model = Path(current_host().path())
        name = f"{model.stem} {self.suggested_name}".strip() if self.suggested_name else ""
        return f"{model.parent}{os.sep}{name}" if model.name else name

    @property
    def path(self) -> str:
        return chosen_path(self.filepath)


class Encoded:
    encoding: StringProperty(
        name="Encoding",
        description="Of a CSV file that is not UTF-8, UTF-16 or Windows-1252, such as cp1250",
        options=ONCE,
    )


class SavingOperator(FileOperator, ModelJobOperator):
    bl_options: set[Any] = set()
    check_existing: BoolProperty(default=True, options=UNSEEN)

    def save(self, context: Context, work: Callable[[], object]) -> Outcome:
        return self.start(context, work, lambda _: self.saved())

    def saved(self) -> Outcome:
        self.report({"INFO"}, Message("saved", path=self.path))
        return FINISHED


def chosen_path(filepath: str) -> str:
    if not filepath:
        raise Refusal("no-file-chosen")
    return bpy.path.abspath(filepath)


def refuse_link(path: str) -> None:
    if Path(path).resolve() in {each.path.resolve() for each in current_host().links()}:
        raise Refusal("output-is-link")


def refuse_model_files(path: str) -> None:
    refuse_link(path)
    if Path(path).resolve() == Path(current_host().path()).resolve():
        raise Refusal("output-is-input", output=path)
