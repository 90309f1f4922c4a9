"""Checks Chan and Xiong's Theorems 3 to 7 for every admissible parameter set at q = 16, on all cores."""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CLAIMS = Path(__file__).parents[1] / "claims/chan-xiong"
THEOREMS = re.compile(r"theorem-([34]-i+|[567])\.claim\.toml")

with tempfile.TemporaryDirectory() as folder:
    shutil.copy(CLAIMS / "paper.toml", folder)
    for path in CLAIMS.iterdir():
        if THEOREMS.fullmatch(path.name):
            widened, changes = re.subn(r'"q in \d+\.\.13"', '"q in [16]"', path.read_text(encoding="utf-8"))
            assert changes == 1, path
            # One primitive element, as the other theorems have above q = 8: it is not a parameter of the code.
            widened = widened.replace('"e in (L if', '"theta in [primitive_element(L)]", "e in (L if')
            Path(folder, path.name).write_text(widened, encoding="utf-8")
    start = time.monotonic()
    finished = subprocess.run([sys.executable, "-m", "verifier", "check", folder], check=False)
print(f"{time.monotonic() - start:.0f} s in all")
sys.exit(finished.returncode)
