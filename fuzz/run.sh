#!/usr/bin/env bash
# Usage: fuzz/run.sh TARGET [SECONDS]
set -euo pipefail
cd "$(dirname "$0")"
target=${1:?name a target: documents, programs or tables}

# libFuzzer steers by these counters. Naming the host keeps them out of the build scripts.
flags=(-Cpasses=sancov-module)
for option in level=4 inline-8bit-counters pc-table trace-compares; do
    flags+=("-Cllvm-args=-sanitizer-coverage-$option")
done
mkdir -p "corpus/$target" artifacts
RUSTFLAGS=${flags[*]} cargo run --release --target "$(rustc --print host-tuple)" --example "$target" -- \
    "corpus/$target" "seeds/$target" -artifact_prefix=artifacts/ \
    -max_total_time="${2:-600}" -timeout=60 -max_len=400
