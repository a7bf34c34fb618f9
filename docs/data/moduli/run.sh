#!/usr/bin/env bash
# The published runs of moduli, written to the current folder.
set -euo pipefail

run() { # folder, the fibres, size, trials, joints, then densities
    rgc-verify percolate --moduli --seed 1 --out "$1" $2 --size "$3" --trials "$4" \
        --joints ${5/,/ } --density "${@:6}" --workers "${WORKERS:-2}"
}
plane() { run plane "--diameter 0.01" "$@"; }
space() { run space "--dimension 3 --aspect 10" "$@"; }

plane 4 3 hinged,welded 30 40
plane 8 1500 hinged 6.6767
plane 8 3 hinged,welded 15 20
plane 16 75 hinged 6.4 7 7.3
plane 16 1200 hinged 6.6767
plane 16 4 hinged,welded 9 10 12
plane 32 3 hinged 5.3 5.7
plane 32 34 hinged 6.8
plane 32 35 hinged 6.4 6.5 6.6
plane 32 750 hinged 6.6767
plane 32 8 hinged,welded 6.7 7 7.2 7.3 7.4 7.5 8
plane 32 9 hinged,welded 6 6.3
plane 32 8 welded 6.5
plane 32 36 welded 5.3 5.5 5.6 5.7 5.8
plane 64 25 hinged 6.6 6.78 6.88
plane 64 427 hinged 6.6767
plane 64 4 hinged,welded 7.4 7.6 8
plane 64 8 hinged,welded 7 7.1 7.2 7.3
plane 128 109 hinged 6.6767

space 3 600 hinged 14.77
space 4 600 hinged 14.77
space 4 3 hinged,welded 25 30
space 5 32 hinged 13.5 14 14.4 14.8 15.2 15.6
space 5 4 hinged,welded 16 17 18 21 22
space 5 6 hinged,welded 10 11 12 13 19 20
space 5 4 welded 15.2
space 5 6 welded 14
space 5 32 welded 7 7.5 8 8.5 9
space 6 332 hinged 14.77
space 8 150 hinged 14.77

for diameter in 0.001 0.05; do
    run "diameter-$diameter" "--diameter $diameter" 32 9 hinged,welded 6.7 7 7.2 7.3 7.5
done
