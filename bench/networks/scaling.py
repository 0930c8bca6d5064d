"""Times `relight flow`, reading and reporting included, on generated feeders of rising size."""

import argparse
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path

from generate_feeder import BASE_KV, write_feeder


def cpu_milliseconds(command: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return 1000 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--relight", default="build/relight")
    relight = parser.parse_args().relight
    print("| buses | CSV, ms | MATPOWER, ms | case file, ms |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        table, matpower, case = (Path(folder, "feeder" + end) for end in (".csv", ".m", ".json"))
        voltage = f"--base-kv={BASE_KV}"
        for buses in (1_000, 10_000, 100_000):
            write_feeder(table, buses)
            write_feeder(matpower, buses)
            subprocess.run([relight, "convert", table, voltage, "-q", "-o", case], check=True)
            commands = [[relight, "flow", str(path), voltage] for path in (table, matpower, case)]
            times = [statistics.median(cpu_milliseconds(c) for _ in range(5)) for c in commands]
            print(f"| {buses:,} | " + " | ".join(f"{time:.0f}" for time in times) + " |")


if __name__ == "__main__":
    main()
