#!/usr/bin/env bash
# Runs `relight reconfigure` on the classic systems, on one thread, beside their reference losses.
#   bench/reconfigure.sh [OPTION...]    The options go to relight reconfigure.
# RELIGHT names the program, RELIGHT_DATA the folder that holds networks/, SYSTEMS a pattern for the
# names to run, and LIMIT the seconds for each.
set -euo pipefail
root=$(dirname "${BASH_SOURCE[0]}")/..
relight=${RELIGHT:-$root/build/relight}
networks=${RELIGHT_DATA:-$root/../shared/data}/networks
if [[ ! -f $networks/reference.csv ]]; then
  echo "skipped: there is no $networks/reference.csv; set RELIGHT_DATA" >&2
  exit 0
fi

scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
TIMEFORMAT=%U

echo "| system | buses | loops | reference, kW | loss, kW | status | gap | nodes | CPU s | wall s |"
echo "|---|--:|--:|--:|--:|---|--:|--:|--:|--:|"
tail -n +2 "$networks/reference.csv" | sort -t, -k3,3n | grep -E "^(${SYSTEMS:-})" |
  while IFS=, read -r name kv buses ties _ reference _; do
    { time "$relight" reconfigure "$networks/$name.csv" --base-kv "$kv" --threads 1 --quiet \
      --time-limit "${LIMIT:-60}" --json "$scratch/result" "$@" 2>&3; } 3>&2 2>"$scratch/cpu"
    printf '| %s | %s | %s | %.2f | ' "$name" "$buses" "$ties" "$reference"
    python3 - "$scratch/result" "$(<"$scratch/cpu")" <<'PYTHON'
import json, sys
with open(sys.argv[1]) as file:
    run = json.load(file)
print(f"{run['objective']:.2f} | {run['status']} | {run['gap']:.2%} | {run['stages'][-1]['nodes']}",
      f"| {float(sys.argv[2]):.1f} | {run['seconds']:.1f} |")
PYTHON
  done
