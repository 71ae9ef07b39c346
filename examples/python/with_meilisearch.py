"""Searches Meilisearch through the gateway. The arguments are a query and a visit id."""

import os
import sys

from meilisearch import Client
from meilisearch.errors import MeilisearchError

GATEWAY, ENGINE, KEY = os.environ["GATEWAY_URL"], os.environ["ENGINE_URL"], os.environ.get("SEARCH_KEY")


def search(query: str, visit: str) -> tuple[list[str], str]:
    """Returns the titles, and the text that was searched for in place of the query, if any."""
    try:
        gateway = Client(GATEWAY, KEY, timeout=2, custom_headers={"X-Spellrank-Visit": visit})
        reply = gateway.index("products").search(query)
    except MeilisearchError:  # search as typed
        reply = Client(ENGINE, KEY, timeout=10).index("products").search(query)
    return [hit["title"] for hit in reply["hits"]], reply["query"] if reply["query"] != query else ""


if __name__ == "__main__":
    titles, corrected = search(query=sys.argv[1], visit=sys.argv[2])
    if corrected:
        print(f"Showing results for {corrected}")
    print(*titles, sep="\n")
