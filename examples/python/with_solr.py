"""Searches Solr through the gateway. The arguments are a query and a visit id."""

import os
import sys
from urllib.parse import unquote

import requests

GATEWAY, ENGINE = os.environ["GATEWAY_URL"], os.environ["ENGINE_URL"]


def search(query: str, visit: str) -> tuple[list[str], str]:
    """Returns the titles, and the text that was searched for in place of the query, if any."""
    path, params = "/solr/products/select", {"q": query, "defType": "edismax", "qf": "title"}
    try:
        reply = requests.get(GATEWAY + path, params, headers={"X-Spellrank-Visit": visit}, timeout=2)
        reply.raise_for_status()
    except requests.RequestException:  # search as typed
        reply = requests.get(ENGINE + path, params, timeout=10)
        reply.raise_for_status()
    corrected = unquote(reply.headers.get("X-Spellrank-Corrected", ""))
    return [document["title"] for document in reply.json()["response"]["docs"]], corrected


if __name__ == "__main__":
    titles, corrected = search(query=sys.argv[1], visit=sys.argv[2])
    if corrected:
        print(f"Showing results for {corrected}")
    print(*titles, sep="\n")
