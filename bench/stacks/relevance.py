"""Measures what a searcher gets from real engines, without Spellrank and with it. docs/results.md has the method."""

import argparse
import csv
import json
import math
import re
import sys
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import fmean

from engines import ENGINES, TOP, Engine, Search
from servers import Server, spellrank, train, workspace

ALONE, TOLERANT, RANK, GATEWAY = "Alone", "Own typo tolerance", "`/rank` first", "Gateway"
# The floors, as shares of the score that the gateway is compared with.
OF_RANK, OF_CORRECT = 0.98, 0.995


@dataclass
class Query:
    text: str
    accepted: list[str]
    score: Callable[[list[str]], float]

    @property
    def is_typo(self) -> bool:
        return self.text not in self.accepted


@dataclass
class Site:
    name: str
    catalog: Path
    columns: str
    titles: dict[str, str]
    queries: list[Query]


@dataclass
class Outcome:
    typos: float
    correct: float
    milliseconds: float
    scores: list[float]


def read_tsv(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text(encoding="utf-8").rstrip("\n").split("\n")[1:]]


def ndcg(grades: dict[str, float], found: list[str]) -> float:
    def discounted(gains: list[float]) -> float:
        return sum(gain / math.log2(place + 2) for place, gain in enumerate(gains[:TOP]))

    return discounted([grades.get(key, 0) for key in found]) / discounted(sorted(grades.values(), reverse=True))


def read_shop(data: Path) -> Site:
    """The checked labels tell typos from correct queries, since the original ones pass many typos as correct."""
    folder = data / "shop" / "relevance"
    accepted = {query: answers for query, *answers in read_tsv(data / "shop" / "dev-checked.tsv")}
    grades: dict[str, dict[str, float]] = defaultdict(dict)
    for query_id, key, grade in read_tsv(folder / "qrels.tsv"):
        grades[query_id][key] = float(grade)
    queries = [
        Query(text, accepted[text], partial(ndcg, grades[query_id]))
        for query_id, part, text, _ in read_tsv(folder / "queries.tsv")
        if part == "dev" and text in accepted
    ]
    return Site(
        "shop", folder / "docs.tsv", "title", {row[0]: row[1] for row in read_tsv(folder / "docs.tsv")}, queries
    )


def words_of(text: str) -> set[str]:
    return set(re.findall(r"\w+", re.sub(r"[\u0300-\u036f'’.]", "", unicodedata.normalize("NFKD", text.lower()))))


def is_among_five(right: set[str], found: list[str]) -> float:
    return float(not right.isdisjoint(found[:5]))


def read_books(data: Path) -> Site:
    """A right book holds all the words of an accepted answer. A query that has none is left out."""
    folder = data / "sites" / "books"
    with open(folder / "catalog.csv", encoding="utf-8", newline="") as file:
        titles = {str(number): f"{row['title']} {row['authors']}" for number, row in enumerate(csv.DictReader(file))}
    words, queries = {key: words_of(title) for key, title in titles.items()}, []
    for text, *answers in read_tsv(folder / "dev.tsv"):
        if right := {key for wanted in map(words_of, answers) for key in titles if wanted <= words[key]}:
            queries.append(Query(text, answers, partial(is_among_five, right)))
    return Site("books", folder / "catalog.csv", "title,authors", titles, queries)


def measure(engine: Engine, search: Search, site: Site) -> Outcome:
    search(site.name, "warm")  # which may change the index's settings
    before = engine.cpu()
    scores = [query.score(search(site.name, query.text)) for query in site.queries]
    milliseconds = 1000 * (engine.cpu() - before) / len(scores)
    typos, correct = (
        fmean(score for query, score in zip(site.queries, scores) if query.is_typo == kind) for kind in (True, False)
    )
    return Outcome(typos, correct, milliseconds, scores)


def best_tolerance(engine: Engine, site: Site) -> str:
    """Chooses on the very typos that are measured, which favours the engine."""
    scores = {
        name: fmean(query.score(search(site.name, query.text)) for query in site.queries if query.is_typo)
        for name, search in engine.tolerant.items()
    }
    for name, score in scores.items():
        print(f"{site.name}: {score:.3f} on typos with {name}", file=sys.stderr)
    return max(scores, key=scores.__getitem__)


def compare(engine: Engine, site: Site, api: Server, gateway: Server) -> dict[str, Outcome]:
    searches, direct = {ALONE: engine.alone}, engine.alone
    if engine.server and engine.through:
        best = best_tolerance(engine, site)
        searches |= {TOLERANT: engine.tolerant[best], GATEWAY: engine.through(gateway, best)}
        direct = engine.through(engine.server, best)
    searches[RANK] = lambda index, query: direct(
        index, api.send("POST", "/rank", {"query": query, "model": index})["correction"]
    )
    as_meant = fmean(query.score(direct(site.name, query.accepted[0])) for query in site.queries if query.is_typo)
    print(f"{site.name}: {as_meant:.3f} on typos if each were typed rightly", file=sys.stderr)
    outcomes = {}
    for way, search in searches.items():
        for server in (api, gateway):
            server.connection.close()  # it may have been idle for too long
        outcomes[way] = measure(engine, search, site)
    return outcomes


def missed_floors(engine: Engine, outcomes: dict[str, Outcome]) -> list[str]:
    if GATEWAY not in outcomes:
        return []
    alone, tolerant, rank, gateway = (outcomes[way] for way in (ALONE, TOLERANT, RANK, GATEWAY))
    without_us = tolerant if engine.stays_tolerant else alone
    held = {
        "is within 2% of /rank first": gateway.typos >= OF_RANK * rank.typos,
        "is ahead of the engine's own typo tolerance": gateway.typos > tolerant.typos,
        "loses at most 0.5% on correct queries": gateway.correct >= OF_CORRECT * without_us.correct,
    }
    return [floor for floor, holds in held.items() if not holds]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the folder of the reference data sets")
    parser.add_argument("--engine", action="append", choices=ENGINES, help="only this engine; may be repeated")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth query of the shop")
    parser.add_argument("--models", type=Path, help="keep the models in this folder, and use those that it has")
    parser.add_argument("--scores", type=Path, help="append each query's scores to this file, as JSON Lines")
    args = parser.parse_args()
    shop, books = sites = read_shop(args.data), read_books(args.data)
    shop.queries = shop.queries[:: args.every]
    for site in (shop, books):
        typos = sum(query.is_typo for query in site.queries)
        print(f"{site.name}: {typos} typos and {len(site.queries) - typos} correct queries", file=sys.stderr)
    print("| Engine | Search | Shop, typos | Shop, correct | Books, typos | Books, correct | Engine's CPU, ms |")
    print("|---|---|--:|--:|--:|--:|--:|")
    failures = []
    with workspace() as folder:
        models = args.models or folder
        for site in sites:
            if not (model := models / f"{site.name}.spellrank").exists():
                train(folder, model, "--catalog", site.catalog, "--columns", site.columns)
        for name in args.engine or ENGINES:
            with (
                ENGINES[name](folder, {site.name: site.titles for site in sites}) as engine,
                spellrank(folder, engine.server, "--models", models) as (api, gateway),
            ):
                on_shop, on_books = results = [compare(engine, site, api, gateway) for site in sites]
            for way in (way for way in (ALONE, TOLERANT, RANK, GATEWAY) if way in on_shop):
                graded, found = on_shop[way], on_books[way]
                print(
                    f"| {name} | {way} | {graded.typos:.3f} | {graded.correct:.3f} | {found.typos:.0%} | "
                    f"{found.correct:.0%} | {graded.milliseconds:.1f} |",
                    flush=True,
                )
            for site, outcomes in zip(sites, results):
                failures += [
                    f"{name}, {site.name}: not so that the gateway {floor}" for floor in missed_floors(engine, outcomes)
                ]
                if args.scores:
                    write_scores(args.scores, name, site, outcomes)
    print(*failures, sep="\n", file=sys.stderr)
    return 1 if failures else 0


def write_scores(path: Path, engine: str, site: Site, outcomes: dict[str, Outcome]) -> None:
    with open(path, "a", encoding="utf-8") as file:
        for number, query in enumerate(site.queries):
            scores = {way: round(outcome.scores[number], 3) for way, outcome in outcomes.items()}
            line = {"engine": engine, "site": site.name, "query": query.text, "typo": query.is_typo, **scores}
            print(json.dumps(line), file=file)


if __name__ == "__main__":
    sys.exit(main())
