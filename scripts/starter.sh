#!/usr/bin/env bash
# Rebuilds the starter model from open data alone. Usage: scripts/starter.sh DATA_FOLDER
set -euo pipefail
data=${1:?usage: scripts/starter.sh DATA_FOLDER}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# CMUdict has no counts, but knows some 60,000 names. Each joins the word list as a very rare word.
awk 'NR == FNR { print; listed[$1]; next }
     $1 ~ /^[a-z][a-z]+$/ && !($1 in listed) { print $1, 40000 }' \
  "$data/counts/en-words.txt" "$data/open/cmudict.txt" >"$work/en-words-and-names.txt"

# The starter knows no site, so it expects many names that it has never seen.
go run ./trainer train --lang en --no-general-counts --names 0.25 --compact --out models/starter/starter.spellrank \
  --counts "$work/en-words-and-names.txt" --counts "$data/counts/en-bigrams.txt" \
  --catalog "$data/open/categories.txt" --log "$data/open/shopping-queries.txt"
