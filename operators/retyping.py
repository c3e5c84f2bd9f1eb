"""Blender closes a dialog before its operator runs, so after a refusal it is opened again with what was typed."""

from typing import Any

from bpy.types import Context

from .base import ModelOperator, Outcome, read_properties

_typed: dict[str, Any] = {}  # only while a dialog is being opened again


class FormOperator(ModelOperator):
    def ask(self, context: Context, title: str, confirm: str, width: int = 420) -> Outcome:
        self._has_dialog = True
        if _typed:
            _write(self.properties, _typed)
        return super().ask(context, title, confirm, width)

    def refuse(self, message: str) -> Outcome:
        if not getattr(self, "_has_dialog", False):
            return super().refuse(message)
        # A warning, since an error's popup would cover the dialog.
        self.report({"WARNING"}, message)
        _typed.update(read_properties(self.properties, self.unstored))
        try:
            return self.invoke_again()
        finally:
            _typed.clear()


def _write(group: Any, values: dict[str, Any]) -> None:
    # Twice, since setting one field may reset another.
    for name, value in [*values.items()] * 2:
        if isinstance(value, list):
            for item, fields in zip(getattr(group, name), value, strict=False):
                _write(item, fields)
        elif getattr(group, name) != value:
            setattr(group, name, value)
