"""The base of the records that can be saved."""

import os
from typing import Self

from relight import _core
from relight._records import FilePath, loads


class File:
    _text: str

    @classmethod
    def _parse(cls, text: str) -> Self:
        record = loads(cls, text)
        object.__setattr__(record, "_text", text)
        return record

    def save(self, path: FilePath) -> None:
        """Writes the file that the command's --json would."""
        _core.write_file(os.fspath(path), self._text)
