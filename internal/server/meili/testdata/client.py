"""Drives the gateway with Meilisearch's official client. The arguments are the gateway's address and the master key."""

import sys

import meilisearch

ADDRESS, MASTER_KEY = sys.argv[1:]

admin = meilisearch.Client(ADDRESS, MASTER_KEY)
task = admin.index("shop").add_documents([{"id": 50, "title": "Garden gnome", "kind": "gnome"}])
assert admin.wait_for_task(task.task_uid, timeout_in_ms=300_000).status == "succeeded"

index = admin.index("shop")
found = index.search("gardn gnome", {"matchingStrategy": "all"})
assert (found["query"], [hit["id"] for hit in found["hits"]]) == ("garden gnome", [50]), found
pages = [index.search("hoze", {"page": page, "hitsPerPage": 2}) for page in (1, 2)]
assert [(len(page["hits"]), page["totalHits"]) for page in pages] == [(2, 3), (1, 3)], pages
# The client's multi_search always sends `federation`, which the server of the tests is too old to know.
queries = [{"indexUid": "shop", "q": "hoze"}, {"indexUid": "patients", "q": "hoze"}]
results = admin.http.post("multi-search", {"queries": queries})["results"]
assert [result["query"] for result in results] == ["hose", "hoze"], results

as_typed = meilisearch.Client(ADDRESS, MASTER_KEY, custom_headers={"X-Spellrank-Autocorrect": "false"})
assert as_typed.index("shop").search("hoze")["query"] == "hoze"

# A tenant token's filter holds for the corrected search.
key = next(key for key in admin.get_keys().results if key.actions == ["search"])
token = admin.generate_tenant_token(key.uid, {"shop": {"filter": "kind = reel"}}, api_key=key.key)
found = meilisearch.Client(ADDRESS, token).index("shop").search("hoze")
assert [hit["title"] for hit in found["hits"]] == ["Garden hose reel"], found

try:
    meilisearch.Client(ADDRESS, "no key").index("shop").search("hoze")
except meilisearch.errors.MeilisearchApiError as error:
    assert error.code == "invalid_api_key", error
    print("all passed")
