"""Searches OpenSearch through the gateway. The arguments are a query and a visit id."""

import json
import os
import sys
from urllib.parse import unquote

from opensearchpy import OpenSearch, TransportError

gateway = OpenSearch(os.environ["GATEWAY_URL"], timeout=2)
engine = OpenSearch(os.environ["ENGINE_URL"], timeout=10)


def search(query: str, visit: str) -> tuple[list[str], str]:
    """Returns the titles, and the text that was searched for in place of the query, if any."""
    body = {"query": {"match": {"title": query}}}
    try:
        # gateway.search works too, but does not hand over the reply's headers.
        _, headers, content = gateway.transport.get_connection().perform_request(
            "POST", "/products/_search", body=json.dumps(body).encode(), headers={"X-Spellrank-Visit": visit}
        )
        reply, corrected = json.loads(content), unquote(headers.get("X-Spellrank-Corrected", ""))
    except TransportError:  # search as typed
        reply, corrected = engine.search(index="products", body=body), ""
    return [hit["_source"]["title"] for hit in reply["hits"]["hits"]], corrected


if __name__ == "__main__":
    titles, corrected = search(query=sys.argv[1], visit=sys.argv[2])
    if corrected:
        print(f"Showing results for {corrected}")
    print(*titles, sep="\n")
