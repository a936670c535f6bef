"""Compares iterating over a scene with parsing the command's JSON for it, in CPU time.

Usage: python bindings/python/benchmark.py MOVIE
"""

import json
import subprocess
import sys
import time
from typing import Callable

import swfgeom

ROUNDS = 50


def best_time(work: Callable[[], object]) -> float:
    """Return the least CPU time of several rounds, in seconds."""
    times = []
    for _ in range(ROUNDS):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def main(movie: str) -> None:
    """Print the time of each way to read the matrices and bounds of every object on frame 1."""
    command = [sys.executable, "-m", "swfgeom", "tree", movie, "--frame", "1", "--format", "json"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    doc = swfgeom.open(movie)

    # The time that the command takes to write its JSON is not counted. The binding's time
    # includes building the scene.
    def parse() -> list[tuple[list[float], list[float], list[float]]]:
        return [(row["local"], row["world"], row["bounds"]) for row in json.loads(output)]

    def iterate() -> list[tuple[swfgeom.Matrix, swfgeom.Matrix, object]]:
        return [(each.local, each.world, each.bounds) for each in doc.scene(frame=1)]

    def arrays() -> object:
        scene = doc.scene(frame=1)
        return scene.local_matrices(), scene.world_matrices(), scene.boxes()

    if [row[1] for row in parse()] != [list(row[1]) for row in iterate()]:
        sys.exit("the command and the binding give different matrices")
    print(f"{len(iterate())} objects, {len(output)} bytes of JSON, best of {ROUNDS} rounds")
    baseline = best_time(parse)
    print(f"parsing JSON  {baseline * 1000:8.3f} ms")
    for name, work in [("iterating", iterate), ("NumPy arrays", arrays)]:
        seconds = best_time(work)
        print(f"{name:13} {seconds * 1000:8.3f} ms  {baseline / seconds:5.1f} times as fast")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
