"""Runs each recipe of examples/ on its real engine, with a model that is trained from that engine."""

import json
import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import psycopg
from engines import ENGINES
from servers import ROOT, Server, spellrank, train, workspace

TITLES = (ROOT / "trainer" / "sample" / "catalog.txt").read_text(encoding="utf-8").splitlines()
INDEX_PATHS = {"OpenSearch": "/products", "Solr": "/solr/products", "Meilisearch": "/indexes/products"}


def eventually(what: str, holds: Callable[[], bool]) -> None:
    """Tries again, since on a busy machine a recipe may reach its time-out."""
    for _ in range(20):
        if holds():
            return
        time.sleep(0.5)
    raise SystemExit(f"not so that {what}")


def check(command: list[str | Path], addresses: dict[str, str], ours: str, log: Path) -> None:
    """ours is the variable that holds Spellrank's address."""

    def run(query: str, **changed: str) -> list[str]:
        environment = os.environ | addresses | changed
        return subprocess.check_output([*command, query, "4711"], env=environment, text=True, timeout=300).splitlines()

    print(command[-1], flush=True)
    logged = len(log.read_text().splitlines())
    found = run("garden hose")
    assert "garden hose" in found[0].lower() and not found[0].startswith("Showing"), found
    eventually("a typo finds the same", lambda: run("gardn hose") == ["Showing results for garden hose", *found])
    eventually(
        "signs come through", lambda: run("gardn hose, 5% & 😀")[0] == "Showing results for garden hose, 5% & 😀"
    )
    eventually(
        "the visit is logged",
        lambda: any(
            line.get("visit") and line["query"] == "gardn hose"
            for line in map(json.loads, log.read_text().splitlines()[logged:])
        ),
    )
    with socket.create_server(("127.0.0.1", 0)) as silent:
        assert run("garden hose", **{ours: Server(silent.getsockname()[1]).url}) == found, (
            "no search after the time-out"
        )


def check_stack(folder: Path, stack: str, engine: Server | None, address: str, *catalog_flags: str) -> None:
    model, log = folder / f"{stack}.spellrank", folder / f"{stack}.jsonl"
    train(folder, model, "--catalog", address, *catalog_flags)
    with spellrank(folder, engine, "--model", model, "--search-log", log) as (api, gateway):
        if engine:
            check_one = partial(
                check, addresses={"GATEWAY_URL": gateway.url, "ENGINE_URL": engine.url}, ours="GATEWAY_URL"
            )
        else:
            check_one = partial(
                check, addresses={"SPELLRANK_URL": api.url, "DATABASE_URL": address}, ours="SPELLRANK_URL"
            )
        check_one([sys.executable, ROOT / "examples" / "python" / f"with_{stack}.py"], log=log)
        check_one(["node", ROOT / "examples" / "javascript" / f"with-{stack}.js"], log=log)


def check_postgresql(folder: Path) -> None:
    server, name = os.environ["SPELLRANK_TEST_POSTGRES"], f"spellrank_examples_{os.getpid()}"
    address = f"{server.rpartition('/')[0]}/{name}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        try:
            with psycopg.connect(address) as database:
                database.execute("CREATE TABLE products AS SELECT unnest(%s::text[]) AS title", [TITLES])
            check_stack(folder, "postgresql", None, address, "--sql", "SELECT title FROM products")
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


def main() -> None:
    with workspace() as folder:
        check_postgresql(folder)
        for name, path in INDEX_PATHS.items():
            with ENGINES[name](folder, {"products": {str(key): title for key, title in enumerate(TITLES)}}) as engine:
                assert engine.server
                check_stack(folder, name.lower(), engine.server, engine.server.url + path)


if __name__ == "__main__":
    main()
