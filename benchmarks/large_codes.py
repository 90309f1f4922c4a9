"""Times `verifier check` on codes of the size that standards print, with and without --certify, as a Markdown table."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

GIVEN = ["F = GF(2)", "bch(n, d) = bch_code(F, root_of_unity(F, n), d)"]
CRC_32 = "polynomial(F, [0x104C11DB7 // 2^i for i in 0..32])"
ALPHA = "root_of_unity(F, 2047)"
RS = "rs_code(root_of_unity(GF(256), 255), {})"

CASES = {
    "RS [255,223]": (f"min_distance({RS.format(223)})", 33),
    "shortened RS [204,188]": (f"min_distance(shorten({RS.format(239)}, 204..254))", 17),
    "GRS [40,20], as a matrix": (
        "min_distance(block_code(GF(41), [[j * (7j + 3)^i for j in 1..40] for i in 0..19]))",
        21,
    ),
    "BCH [255,131]": ("min_distance(bch(255, 37))", 37),
    "BCH [255,191]": ("min_distance(bch(255, 17))", 17),
    "BCH [1023,973]": ("min_distance(bch(1023, 11))", 11),
    "BCH [127,64]": ("min_distance(bch(127, 21))", 21),
    "BCH [16383,16313]": ("min_distance(bch(16383, 11))", 11),
    "RM(3,8)": ("min_distance(reed_muller_code(F, 3, 8))", 32),
    "CRC-32, length 3006": (f"min_distance(polynomial_code(3006, {CRC_32}))", 5),
    "CRC-32, length 3007": (f"min_distance(polynomial_code(3007, {CRC_32}))", 4),
    "Melas [2047,2025]": (
        f"min_distance(cyclic_code(2047, minimal_polynomial({ALPHA}, F) * minimal_polynomial(1/{ALPHA}, F)))",
        5,
    ),
    "QR [47,24]": ("min_distance(qr_code(F, 47))", 11),
    "rate 1/2, memory 12": ('free_distance(conv_code(F, [octal([10533, 17661], "msb_first")]))', 16),
}

# The worker does the work, and is gone before it can be measured from outside.
MEASURE = """
import resource, sys
from pathlib import Path
from verifier.run.result import Options
from verifier.run.single_claim import check_file
check_file(Path(sys.argv[1]), Options(certify=True))
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024)
"""


def output_of(*arguments: str | os.PathLike[str]) -> tuple[str, float]:
    start = time.monotonic()
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, check=True)
    return done.stdout, time.monotonic() - start


def main() -> None:
    print("| code | d | lower bound | solving | whole command | with `--certify` | MB |\n|---|--:|---|--:|--:|--:|--:|")
    with TemporaryDirectory() as folder:
        path = Path(folder, "case.claim.toml")
        for name, (quantity, distance) in CASES.items():
            path.write_text(f"title = \"{name}\"\ngiven = {json.dumps(GIVEN)}\nthen = ['{quantity} == {distance}']")
            megabytes = int(output_of("-c", MEASURE, path)[0])
            plain, whole = output_of("-m", "verifier", "check", path, "--json")
            certified, certifying = output_of("-m", "verifier", "check", path, "--json", "--certify")
            (claim,), (checked,) = (json.loads(text)["claims"] for text in (plain, certified))
            if not checked["certified"]:
                sys.exit(f"{name} is not certified")
            method = claim["distances"][0]["lower_method"].replace("|", r"\|")
            times = f"{claim['seconds']:.2f} | {whole:.1f} | {certifying:.1f}"
            print(f"| {name} | {distance} | {method} | {times} | {megabytes} |", flush=True)


if __name__ == "__main__":
    main()
