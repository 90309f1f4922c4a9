"""A claim with the files that it depends on, to send to another machine or to tell whether it was edited."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from verifier.claim.files import PAPER


@dataclass(frozen=True)
class Bundle:
    folder: str
    name: str
    files: tuple[tuple[str, bytes], ...]

    @staticmethod
    def of(path: Path) -> "Bundle":
        present = [each for each in (path, path.with_name(PAPER)) if each.is_file()]
        return Bundle(path.parent.name, path.name, tuple((each.name, each.read_bytes()) for each in present))

    @property
    def digest(self) -> str:
        return hashlib.sha256(b"".join(hashlib.sha256(content).digest() for _, content in self.files)).hexdigest()

    def unpack(self, root: Path) -> Path:
        folder = root / self.folder
        folder.mkdir(exist_ok=True)
        for name, content in self.files:
            (folder / name).write_bytes(content)
        return folder / self.name
