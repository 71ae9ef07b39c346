from django_opensearch_dsl import Document, fields
from django_opensearch_dsl.registries import registry

from .models import Item


@registry.register_document
class ItemDocument(Document):
    shelf = fields.KeywordField()

    class Index:
        name = "site-items"

    class Django:
        model = Item
        fields = ("title",)
