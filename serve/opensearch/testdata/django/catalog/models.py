from django.db import models
from wagtail.search import index


class Item(index.Indexed, models.Model):
    title = models.CharField(max_length=100)
    shelf = models.CharField(max_length=10)

    search_fields = (index.SearchField("title"), index.FilterField("shelf"))
