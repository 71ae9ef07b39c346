# DATA is the folder of the reference data sets, with its recipes.tsv. Only quality, ablate, bench, relevance,
# starter, general, ranker and completion need it.
DATA ?=
needs_data = $(if $(DATA),,$(error give the data folder: make $@ DATA=FOLDER))

.PHONY: build test race lint fuzz soak notebooks quality ablate bench relevance starter general ranker chinese-ranker completion dist

build:
	CGO_ENABLED=0 go build -o bin/ ./trainer ./serve ./annotations

test:
	go test ./...

race:
	go test -race . ./internal/server/... ./internal/sys/lines ./serve

lint:
	golangci-lint run ./...
	ruff check .
	mypy --strict internal/train/xgboost/fit.py models/trees/testdata/make_fixtures.py
	mypy --strict quality/ranker/fit.py
	npx --yes @biomejs/biome@2.6.12 lint --error-on-warnings .

fuzz:
	for package in $$(git grep -l '^func Fuzz' -- '*_test.go' | xargs dirname | sort -u); do \
	  for target in $$(go test -list '^Fuzz' ./$$package | grep ^Fuzz); do \
	    go test ./$$package -run '^$$' -fuzz "^$$target$$" -fuzztime 30s -fuzzminimizetime 0 || exit 1; \
	  done; \
	done

soak:
	SPELLRANK_SOAK=1000000 go test ./serve -run Soak -v -timeout 1h

notebooks:
	scripts/notebooks.sh

quality:
	$(needs_data)
	go run ./quality --data $(DATA)

ablate:
	$(needs_data)
	scripts/ablate.sh $(DATA)

bench:
	$(needs_data)
	go run ./bench --data $(DATA)

relevance:
	$(needs_data)
	python3 -B bench/stacks/relevance.py --data $(DATA)

starter:
	$(needs_data)
	scripts/starter.sh $(DATA)

general:
	$(needs_data)
	go run ./internal/train/general/build --data $(DATA)

ranker:
	$(needs_data)
	go run ./quality/ranker --data $(DATA)

chinese-ranker:
	$(needs_data)
	go run ./quality/chinese --data $(DATA)

completion:
	$(needs_data)
	go run ./quality/completion --data $(DATA)

dist:
	scripts/dist.sh
