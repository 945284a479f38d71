import django_filters as filters


class ResultFilter(filters.FilterSet):
    year_from = filters.NumberFilter("year", "gte", label="From year")
    year_to = filters.NumberFilter("year", "lte", label="To year")
    author = filters.CharFilter("authors__name", "icontains", label="Author", distinct=True)
    journal = filters.CharFilter("journal", "icontains", label="Journal")
    project = filters.CharFilter("project", "icontains", label="Project")
    type = filters.CharFilter("type", "icontains", label="Type")
