"""Times our distance searches beside the installed peers, and prints a Markdown table.

Arguments, if any, select the cases whose names contain one of them. Exits 1 if two answers differ.
"""

import sys

import solvers
from cases import CASES


def main(wanted: list[str]) -> int:
    print("| code | d | seconds | MB | peer | its seconds | its MB | ratio |\n|---|--:|--:|--:|---|--:|--:|--:|")
    disagreements = []
    for case in CASES:
        if wanted and not any(word in case.name for word in wanted):
            continue
        own = solvers.ours(case)
        peers = {} if case.large else {name: solve(case) for name, solve in solvers.PEERS.items()}
        timings = {name: timing for name, timing in peers.items() if timing}
        if {case.distance, *(timing.distance for timing in timings.values())} - {None, own.distance}:
            disagreements.append(case.name)
        cells = []
        for name, peer in timings.items():
            over = "" if peer.distance else "> "
            ratio = peer.seconds / own.seconds
            cells.append(f"{name} | {over}{peer.seconds:.3g} | {peer.megabytes:.0f} | {over}{ratio:.{int(ratio < 1)}f}")
        for peer_cells in cells or [" | | |"]:
            print(
                f"| {case.name} | {own.distance} | {own.seconds:.3g} | {own.megabytes:.0f} | {peer_cells} |", flush=True
            )
    for name in disagreements:
        print(f"The answers differ on {name}.", file=sys.stderr)
    return int(bool(disagreements))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
