"""Pages through a misspelt search with Wagtail and django-opensearch-dsl. The argument is the gateway's address."""

import sys
from typing import Any

import django
from django.conf import settings

ADDRESS = sys.argv[1]
settings.configure(
    INSTALLED_APPS=["django.contrib.contenttypes", "wagtail.search", "django_opensearch_dsl", "catalog"],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}},
    DEFAULT_AUTO_FIELD="django.db.models.AutoField",
    WAGTAILSEARCH_BACKENDS={
        "default": {
            "BACKEND": "wagtail.search.backends.opensearch3",
            "URLS": [ADDRESS],
            "INDEX_PREFIX": "site-",
            "TIMEOUT": 300,
        }
    },
    OPENSEARCH_DSL={"default": {"hosts": ADDRESS, "timeout": 300}},
    OPENSEARCH_DSL_AUTOSYNC=False,
)
django.setup()


def check_pages(results: Any) -> None:
    """The 23 hoses must come ten to a page, each once."""
    from django.core.paginator import Paginator

    paginator = Paginator(results, 10)
    pages = [[item.title for item in paginator.page(number).object_list] for number in paginator.page_range]
    assert paginator.count == 23, paginator.count
    assert [len(page) for page in pages] == [10, 10, 3], pages
    assert {title for page in pages for title in page} == {f"Garden hose {i}" for i in range(23)}, pages


def main() -> None:
    from catalog.documents import ItemDocument
    from catalog.models import Item
    from django.db import connection
    from wagtail.search.backends import get_search_backend

    with connection.schema_editor() as editor:
        editor.create_model(Item)
    titles = [f"Garden hose {i}" for i in range(23)] + ["Solar lamp"] * 5
    items = Item.objects.bulk_create(Item(title=title, shelf="ab"[i % 2]) for i, title in enumerate(titles))

    backend = get_search_backend()
    index = backend.get_index_for_model(Item)
    index.reset()
    index.add_model(Item)
    index.add_items(Item, items)
    index.refresh()
    check_pages(backend.search("gardn hoze", Item))
    assert backend.search("gardn hoze", Item).facet("shelf") == {"a": 12, "b": 11}
    assert backend.search("gardn hoze", Item.objects.filter(shelf="b")).count() == 11
    index.delete()

    ItemDocument._index.create()
    ItemDocument().update(items, "index", refresh=True)
    search = ItemDocument.search().query("match", title="gardn hoze")
    check_pages(search)
    search.aggs.bucket("shelves", "terms", field="shelf")
    narrowed = search.post_filter("term", shelf="none").execute()
    assert [bucket.doc_count for bucket in narrowed.aggregations.shelves.buckets] == [12, 11]
    ItemDocument._index.delete()
    print("all passed")


main()
