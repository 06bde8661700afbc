"""What goes wrong."""

import importlib
from typing import Any


class Error(Exception):
    """An error of gradlab's, in its own words. A server's refusal has its HTTP `status`, and its JSON in `answer`."""

    def __init__(self, message: str, status: int | None = None, answer: dict[str, Any] | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.answer = answer or {}


class NoAnswer(Error):
    """The server could not be reached."""


def optional(module: str, purpose: str) -> Any:
    """Imports a package that gradlab does not depend on."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if error.name != module:
            raise
        raise ImportError(f"{purpose} needs {module}: pip install {module}", name=module) from None
