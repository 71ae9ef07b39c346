#!/usr/bin/env bash
# Rebuilds the starter model from open data alone. Usage: scripts/starter.sh DATA_FOLDER
set -euo pipefail
data=${1:?usage: scripts/starter.sh DATA_FOLDER}
go run ./trainer train --lang en --no-general-counts --compact --out models/starter/starter.spellrank \
  --counts "$data/counts/en-words.txt" --counts "$data/counts/en-bigrams.txt" \
  --catalog "$data/open/categories.txt" --log "$data/open/shopping-queries.txt"
