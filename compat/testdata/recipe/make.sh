#!/usr/bin/env bash
# How testdata/v3 was made. It takes the release's source, the folder of its programs, and a new folder to write to.
# LambdaMART needs XGBoost in the Python that SPELLRANK_PYTHON names.
set -euo pipefail
recipe=$(cd "$(dirname "$0")" && pwd)
sample=$(cd "${1:?the source of the release}/trainer/sample" && pwd)
PATH=$(cd "${2:?the folder of its programs}" && pwd):$PATH
mkdir "${3:?a new folder}" "$3/answers" "$3/stored"
out=$(cd "$3" && pwd)
work=$(mktemp -d)
server=
trap '[[ -z $server ]] || kill "$server"; rm -rf "$work"' EXIT
go build -o "$work/typos" "$recipe/typos.go"
cd "$work"
cp -r "$recipe"/*.txt "$recipe/eo-pack" .

# A word must recur to be a common one.
often() { for _ in {1..12}; do cat "$1"; done; }
cat "$sample/catalog.txt" en.txt >en-catalog.txt
for language in es ru eo; do often $language.txt >$language-catalog.txt; done
./typos 120 <ru.txt >ru.tsv
{ sed 's/$/\t40/' ru.txt; ./typos 60 <ru.txt | cut -f 1; } >ru.log

train() { trainer train --out "$out/$1.spellrank" "${@:2}"; }
catalog=(--lang en --no-general-counts --compact --catalog en-catalog.txt)
cp "$sample/log.txt" "$sample/pairs.tsv" .
english=("${catalog[@]}" --log log.txt --pairs pairs.tsv --reference en-reference.txt --counts en-counts.txt)
train en-catalog "${catalog[@]}"
train en-linear "${english[@]}"
train en-lambdamart "${english[@]}" --ranker lambdamart
train ru-linear --lang ru --no-general-counts --catalog ru-catalog.txt --log ru.log --pairs ru.tsv --compact
train es-ru --lang es,ru --no-general-counts --catalog es-catalog.txt --catalog ru-catalog.txt --compact
train eo-pack --lang eo --no-general-counts --pack eo-pack --catalog eo-catalog.txt

# answer FOLDER MODEL records, for each pair on stdin, what the release makes of its query.
answer() {
  cat >asked.tsv
  cut -f 1 asked.tsv | trainer correct --model "$1/$2".spellrank* | paste asked.tsv - >"$out/answers/${1##*/}-$2.tsv"
}
v1=$recipe/../v1
for model in en-catalog en-linear en-lambdamart; do
  { tail -n +2 "$sample/heldout.tsv" | cut -f 1,2; ./typos 800 <en-catalog.txt; } | answer "$out" $model
done
./typos 800 <ru.txt | answer "$out" ru-linear
cat es.txt ru.txt | ./typos 800 | answer "$out" es-ru
./typos 600 <eo.txt | answer "$out" eo-pack
for model in en-linear en-lambdamart; do { head -n 70 "$sample/catalog.txt"; cat en.txt; } | ./typos 800 | answer "$v1" $model; done
for model in ru-linear ru-walk; do ./typos 800 <ru.txt | answer "$v1" $model; done
./typos 600 <es.txt | answer "$v1" es-linear

# A search log and feedback, by three visitors.
serve --model "$out/en-linear.spellrank" --addr 127.0.0.1:0 --search-log searches.jsonl --feedback feedback.jsonl \
  --feedback-token shopper 2>log &
server=$!
until url=$(grep -o -m 1 'http://127[0-9.:]*' log); do sleep 0.2; done
post() { curl -fsS -o /dev/null -H 'Authorization: Bearer shopper' "$url$1" -d "$2"; }
for visit in ann bob cat; do
  for query in 'wirless mouse' 'wireless mouse' 'garge dor opener' 'zentrova lamp' 'cordles drill'; do
    post /rank "{\"query\": \"$query\", \"visit\": \"$visit\"}"
  done
  post /feedback "{\"query\": \"cordles drill\", \"correction\": \"cordless drill\", \"event\": \"correction_undone\", \"visit\": \"$visit\"}"
  post /feedback "{\"query\": \"dor mat\", \"correction\": \"door mat\", \"event\": \"suggestion_taken\", \"visit\": \"$visit\"}"
done
post /rank '{"queries": ["blutooth speaker", "mud knife"]}'
kill "$server" && wait "$server" && server=

# A label store with a sample, a dispute and an import that was undone.
export SPELLRANK_DB=labels.db
printf 'foam pilow\t5\nsteel pale\t2\nblutooth speaker\t3\n' >queries.tsv
annotations queue queries.tsv --model "$out/en-linear.spellrank" --sample 1
pairs() { printf 'query\tcorrection\n%b' "$2" >"$1.tsv" && annotations import "$1.tsv" --annotator "$1"; }
pairs ann 'garge dor\tgarage door\ndor\tdoor\n007\t007\nмалако\tмолоко\nfoam pilow\tfoam pillow\nsteel pale\tsteel pail\n'
pairs bob 'dor\tdot\n007\t007\nblutooth speaker\tbluetooth speaker\n'
pairs undone 'mose\tmoose\n'
annotations undo 3
for part in training sample; do annotations export --part $part >labels-$part.tsv; done

# A model whose recipe has every flag that goes with the others. The flags for reading hold for all its tables.
{ echo 'typed;meant;times'; ./typos 80 <es.txt | sed 's/\t/;/; s/$/;4/'; } >table.csv
trainer train --out recipe.spellrank --compact --lang es --catalog table.csv --log table.csv --pairs table.csv \
  --reference es.txt --seed 18446744073709551615 --no-general-counts --offensive none --names 0.1 --labels-as-given \
  --memory 64 --ranker linear --precision 90 --gate-loss 1 --with soundex --skip context,stone --beam 5 --effort 2 \
  --hold-out 0.3 --raw-log --no-pack --cascade --decoder fixed-point --without vectors,kin --bias kind_split=-1 \
  --trees-alone --columns meant --query-column typed --correction-column meant --count-column times --query-param q \
  --items items --encoding utf-8 --separator semicolon --header yes --quotes no --sheet 1 --empty-is-correct \
  --visit-column visit --time-column time --hits-column hits --click-column click --events-of shop

head -n 61 pairs.tsv >few.tsv
trainer features --lang en --no-general-counts --catalog en.txt --pairs few.tsv --out whole
# Attaching reads only the calibration file, and its first examples are enough.
mkdir export
head -n 41 whole/calibration.jsonl >export/calibration.jsonl
head -n 4 whole/features.tsv >export/features.tsv

cp -r searches.jsonl feedback.jsonl labels.db labels-*.tsv recipe.spellrank table.csv es.txt export eo-pack eo.txt "$out/stored"
