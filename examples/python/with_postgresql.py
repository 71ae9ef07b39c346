"""Asks /rank, and then searches PostgreSQL, or any other engine. The arguments are a query and a visit id."""

import os
import sys

import psycopg
import requests

SPELLRANK, DATABASE = os.environ["SPELLRANK_URL"], os.environ["DATABASE_URL"]
SQL = """SELECT title FROM products, websearch_to_tsquery('english', %s) AS words
         WHERE to_tsvector('english', title) @@ words
         ORDER BY ts_rank(to_tsvector('english', title), words) DESC LIMIT 10"""


def correction(query: str, visit: str) -> str:
    try:
        reply = requests.post(f"{SPELLRANK}/rank", json={"query": query, "visit": visit}, timeout=0.3)
        reply.raise_for_status()
        return str(reply.json()["correction"])
    except requests.RequestException:  # search as typed
        return query


def search(query: str, visit: str) -> tuple[list[str], str]:
    """Returns the titles, and the text that was searched for in place of the query, if any."""
    text = correction(query, visit)
    with psycopg.connect(DATABASE) as database:
        return [title for (title,) in database.execute(SQL, [text])], text if text != query else ""


if __name__ == "__main__":
    titles, corrected = search(query=sys.argv[1], visit=sys.argv[2])
    if corrected:
        print(f"Showing results for {corrected}")
    print(*titles, sep="\n")
