#!/usr/bin/env bash
# Executes the notebooks on the bundled sample, and leaves the checkout as it was.
# Usage: scripts/notebooks.sh [FOLDER]. Given a folder, it keeps the executed copies there.
# The Python that SPELLRANK_PYTHON names, else python3, needs nbconvert, ipykernel, pandas, matplotlib and xgboost.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

(cd "$root" && go build -o "$scratch/trainer" ./trainer)
SPELLRANK_TRAINER=$scratch/trainer SPELLRANK_WORK=$scratch/work \
  "${SPELLRANK_PYTHON:-python3}" -m nbconvert --to notebook --execute --ExecutePreprocessor.timeout=900 \
  --output-dir "${1:-$scratch}" "$root"/notebooks/*.ipynb
