#!/usr/bin/env bash
# Times a whole run on a smooth regression with one input, at two lengths. It needs Linux.
set -euo pipefail
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT
go build -o "$folder" ./cmd/gradlab
for rows in 10000 100000; do
  awk -v n=$rows 'BEGIN { srand(1); print "s,y"; for (i = 0; i < n; i++) print 10 * i / n "," sin(10 * i / n) + rand() - 0.5 }' >"$folder/rows.csv"
  python3 - "$folder" $rows <<'PY'
import resource, subprocess, sys, time
folder, rows = sys.argv[1:]
began = time.perf_counter()
subprocess.run([f"{folder}/gradlab", "run", "--data", f"{folder}/rows.csv", "--samplers", "mgrad"], check=True, capture_output=True)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(f"{rows} rows: {time.perf_counter() - began:.1f} s, {used.ru_utime + used.ru_stime:.1f} s of processor, peak {used.ru_maxrss >> 10} MiB")
PY
done
