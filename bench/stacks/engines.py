"""The search engines, each with one text field, its ordinary search, and the ways in which it forgives typos itself."""

import json
import os
import re
import shutil
import sqlite3
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

from servers import ROOT, Server, free_port, running, tool

TOP = 10
# Without the optimising compiler, whose own CPU time would be charged to whichever searches come first.
JAVA_OPTIONS = ["-XX:TieredStopAtLevel=1", "-Xms512m", "-Xmx512m"]

# Indexes holds the titles of each index by their ids. A Search takes an index and a query, and returns the best ids.
Indexes = dict[str, dict[str, str]]
Search = Callable[[str, str], list[str]]


@dataclass
class Engine:
    server: Server | None
    cpu: Callable[[], float]
    alone: Search
    tolerant: dict[str, Search] = field(default_factory=dict)
    # through gives the search that an application with Spellrank sends to a port: the engine's own, or the gateway's.
    # It is the search alone, unless the engine stays tolerant, in the way whose name is given.
    through: Callable[[Server, str], Search] | None = None
    stays_tolerant: bool = False


def opensearch_ids(server: Server, clause: Callable[[str], object], index: str, query: str) -> list[str]:
    reply = server.send("POST", f"/{index}/_search", {"query": clause(query), "size": TOP, "_source": False})
    return [hit["_id"] for hit in reply["hits"]["hits"]]


def match(query: str, name: str = "title", **options: object) -> object:
    return {"match": {name: {"query": query, **options}}}


def fuzzy_beside_exact(name: str, fuzziness: str, boost: float, query: str) -> object:
    return {"bool": {"should": [match(query), match(query, name, fuzziness=fuzziness, boost=boost)]}}


def after_phrase_suggester(server: Server, index: str, query: str) -> list[str]:
    """Has the settings that give the suggester its best F1 on the shop's queries."""
    generators = [
        {"suggest_mode": "always", "prefix_length": 0, "max_term_freq": 1, "accuracy": 0.8},
        {"suggest_mode": "missing", "min_word_length": 3},
    ]
    phrase = {
        "field": "title.shingles",
        "size": 1,
        "confidence": 2,
        "real_word_error_likelihood": 0.65,
        "max_errors": 2,
        "token_limit": 30,
        "direct_generator": [{"field": "title.shingles", **each} for each in generators],
    }
    reply = server.send("POST", f"/{index}/_search", {"size": 0, "suggest": {"s": {"text": query, "phrase": phrase}}})
    options = reply["suggest"]["s"][0]["options"]
    return opensearch_ids(server, match, index, options[0]["text"] if options else query)


def fill_opensearch(server: Server, index: str, titles: dict[str, str]) -> None:
    last_filters = {"plain": [], "stemmed": ["possessive", "porter_stem"], "shingles": ["shingles"]}
    analysis = {
        "filter": {
            "possessive": {"type": "stemmer", "language": "possessive_english"},
            "shingles": {"type": "shingle", "max_shingle_size": 3},
        },
        "analyzer": {
            name: {"tokenizer": "standard", "filter": ["lowercase", "asciifolding", *last]}
            for name, last in last_filters.items()
        },
    }
    fields = {name: {"type": "text", "analyzer": name} for name in ("plain", "shingles")}
    server.send(
        "PUT",
        f"/{index}",
        {
            "settings": {"number_of_replicas": 0, "requests.cache.enable": False, "analysis": analysis},
            "mappings": {"properties": {"title": {"type": "text", "analyzer": "stemmed", "fields": fields}}},
        },
    )
    lines = (json.dumps(line) for key, title in titles.items() for line in ({"index": {"_id": key}}, {"title": title}))
    if server.send("POST", f"/{index}/_bulk?filter_path=errors", "\n".join(lines) + "\n")["errors"]:
        raise SystemExit("OpenSearch refused some documents")
    for step in ("_forcemerge?max_num_segments=1", "_refresh"):
        server.send("POST", f"/{index}/{step}")


@contextmanager
def opensearch(folder: Path, indexes: Indexes) -> Iterator[Engine]:
    installation, node, port = tool("SPELLRANK_OPENSEARCH"), folder / "opensearch", free_port()
    home = installation / "libexec" / "opensearch"
    (node / "logs").mkdir(parents=True)
    for name in ("log4j2.properties", "opensearch.yml"):
        shutil.copy(home / "config" / name, node)
    # Some options write into the installation.
    (node / "jvm.options").write_text(
        re.sub(r".*(logs/|HeapDump).*", "", (home / "config" / "jvm.options").read_text())
    )
    user = "nobody" if os.geteuid() == 0 else None  # OpenSearch refuses to run as root
    if user:
        for path in (node, node / "logs"):
            shutil.chown(path, user)
    settings = {
        "discovery.type": "single-node",
        "network.host": "127.0.0.1",
        "http.port": port,
        "transport.port": free_port(),
        "path.data": node / "data",
        "path.logs": node / "logs",
        "cluster.routing.allocation.disk.threshold_enabled": "false",
    }
    environment = {
        "PATH": os.environ["PATH"],
        "OPENSEARCH_JAVA_HOME": installation / "lib" / "jvm",
        "OPENSEARCH_PATH_CONF": node,
        "OPENSEARCH_TMPDIR": node,
        "OPENSEARCH_JAVA_OPTS": " ".join(JAVA_OPTIONS),
    }
    command = [str(home / "bin" / "opensearch"), *(f"-E{name}={value}" for name, value in settings.items())]
    with running(
        command, port, "/_cluster/health?wait_for_status=yellow", cwd=node, env=environment, user=user
    ) as server:
        for index, titles in indexes.items():
            fill_opensearch(server, index, titles)
        search = partial(opensearch_ids, server)
        tolerant: dict[str, Search] = {"phrase suggester first": partial(after_phrase_suggester, server)}
        tolerant["fuzziness AUTO"] = partial(search, partial(match, fuzziness="AUTO"))
        for name, fuzziness, boost in (
            ("title", "AUTO", 1),
            ("title.plain", "AUTO", 1),
            ("title.plain", "AUTO:4,7", 1),
            ("title.plain", "AUTO", 0.5),
            ("title.plain", "AUTO", 2),
        ):
            clause = partial(fuzzy_beside_exact, name, fuzziness, boost)
            tolerant[f"exact, and fuzziness {fuzziness} in {name}^{boost}"] = partial(search, clause)
        yield Engine(
            server, server.cpu, partial(search, match), tolerant, lambda to, _: partial(opensearch_ids, to, match)
        )


def solr_select(server: Server, index: str, query: str, more: dict[str, object]) -> Any:
    params = {"q": query, "defType": "edismax", "qf": "title", "fl": "id", "rows": TOP, **more}
    return server.send("GET", f"/solr/{index}/select?{urlencode(params, doseq=True)}")


def solr_ids(server: Server, index: str, query: str) -> list[str]:
    return [document["id"] for document in solr_select(server, index, query, {})["response"]["docs"]]


def solr_fuzzy(server: Server, name: str, shortest: int, boost: float, index: str, query: str) -> list[str]:
    """Adds a fuzzy term for each word, with one edit from the shortest length on, and two from three letters more."""
    words = re.findall(rf"[^\W\d_]{{{shortest},}}", query.lower())
    terms = [f"{name}:{word}~{1 if len(word) < shortest + 3 else 2}^{boost}" for word in words]
    return solr_ids(server, index, " ".join([*re.findall(r"[\w.']+", query.lower()), *terms]))


def after_spellcheck(server: Server, dictionaries: list[str], index: str, query: str) -> list[str]:
    reply = solr_select(
        server,
        index,
        query,
        {
            "rows": 0,
            "spellcheck": "true",
            "spellcheck.q": query,
            "spellcheck.collate": "true",
            "spellcheck.count": 5,
            "spellcheck.dictionary": dictionaries,
            "spellcheck.maxCollationTries": 5,
            "spellcheck.collateParam.mm": "100%",
        },
    )
    collations = reply.get("spellcheck", {}).get("collations")
    return solr_ids(server, index, collations[1] if collations else query)


@contextmanager
def solr(folder: Path, indexes: Indexes) -> Iterator[Engine]:
    home, port, tests = folder / "solr", free_port(), ROOT / "internal" / "testenv" / "solr"
    for index in indexes:
        shutil.copytree(Path(__file__).parent / "solr", home / index / "conf")
        (home / index / "core.properties").touch()
    shutil.copy(tests / "home" / "solr.xml", home)
    command = [
        "java",
        *JAVA_OPTIONS,
        "-cp",
        f"{tool('SPELLRANK_SOLR_JARS')}/*",
        f"{tests}/Server.java",
        str(home),
        str(port),
    ]
    with running(command, port, f"/solr/{max(indexes)}/select?q=id:0", cwd=home) as server:
        for index, titles in indexes.items():
            server.send("POST", f"/solr/{index}/update?optimize=true", documents(titles))
        tolerant: dict[str, Search] = {}
        for dictionaries in (["default"], ["default", "wordbreak"]):
            tolerant[f"spellcheck first, {' and '.join(dictionaries)}"] = partial(
                after_spellcheck, server, dictionaries
            )
        for name, shortest, boost in (
            ("title", 3, 1),
            ("plain", 3, 1),
            ("plain", 4, 1),
            ("plain", 4, 0.5),
            ("plain", 4, 2),
        ):
            tolerant[f"exact, and fuzzy {name}^{boost} from {shortest} letters"] = partial(
                solr_fuzzy, server, name, shortest, boost
            )
        yield Engine(server, server.cpu, partial(solr_ids, server), tolerant, lambda to, _: partial(solr_ids, to))


def documents(titles: dict[str, str]) -> list[dict[str, str]]:
    return [{"id": key, "title": title} for key, title in titles.items()]


def finish_task(server: Server, task: Any) -> None:
    while (state := server.send("GET", f"/tasks/{task['taskUid']}"))["status"] in ("enqueued", "processing"):
        time.sleep(0.1)
    if state["status"] != "succeeded":
        raise SystemExit(f"Meilisearch failed: {state}")


@contextmanager
def meilisearch(folder: Path, indexes: Indexes) -> Iterator[Engine]:
    """Here typo tolerance is a setting of the index, which is on by default, and stays on behind Spellrank."""
    port = free_port()
    command = [
        str(tool("SPELLRANK_MEILISEARCH")),
        "--no-analytics",
        "--log-level",
        "WARN",
        "--http-addr",
        f"127.0.0.1:{port}",
    ]
    with running(command, port, "/health", cwd=folder, env={}) as server:
        for index, titles in indexes.items():
            finish_task(server, server.send("PUT", f"/indexes/{index}/settings/searchable-attributes", ["title"]))
            finish_task(server, server.send("POST", f"/indexes/{index}/documents", documents(titles)))
        in_force: dict[str, object] = {}

        def search(to: Server, one_typo: int, two_typos: int, index: str, query: str) -> list[str]:
            settings = {"enabled": one_typo > 0, "minWordSizeForTypos": {"oneTypo": one_typo, "twoTypos": two_typos}}
            if in_force.get(index) != settings:
                finish_task(server, server.send("PATCH", f"/indexes/{index}/settings/typo-tolerance", settings))
                in_force[index] = settings
            reply = to.send(
                "POST", f"/indexes/{index}/search", {"q": query, "limit": TOP, "attributesToRetrieve": ["id"]}
            )
            return [hit["id"] for hit in reply["hits"]]

        sizes = {
            f"typos from {one} and {two} letters": (one, two)
            for one, two in ((5, 9), (4, 8), (4, 6), (3, 7), (3, 5), (2, 4))
        }
        tolerant: dict[str, Search] = {name: partial(search, server, *size) for name, size in sizes.items()}
        yield Engine(
            server,
            server.cpu,
            partial(search, server, 0, 0),
            tolerant,
            lambda to, name: partial(search, to, *sizes[name]),
            stays_tolerant=True,
        )


@contextmanager
def sqlite(_folder: Path, indexes: Indexes) -> Iterator[Engine]:
    database, spent = sqlite3.connect(":memory:"), 0.0
    for index, titles in indexes.items():
        database.execute(f"CREATE VIRTUAL TABLE {index} USING fts5(id UNINDEXED, title, tokenize = porter)")
        database.executemany(f"INSERT INTO {index} VALUES (?, ?)", titles.items())

    def search(index: str, query: str) -> list[str]:
        nonlocal spent
        words, start = " OR ".join(f'"{word}"' for word in re.findall(r"\w+", query)), time.process_time()
        rows = database.execute(f"SELECT id FROM {index}(?) ORDER BY rank LIMIT {TOP}", [words or '""']).fetchall()
        spent += time.process_time() - start
        return [row[0] for row in rows]

    yield Engine(None, lambda: spent, search)
    database.close()


ENGINES: dict[str, Callable[[Path, Indexes], AbstractContextManager[Engine]]] = {
    "OpenSearch": opensearch,
    "Solr": solr,
    "Meilisearch": meilisearch,
    "SQLite": sqlite,
}
