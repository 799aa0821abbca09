from django.urls import path, re_path

from resolver.pages import advanced, browse, crawlers, downloads, home, language, record, search

urlpatterns = [
    path("", home.home_page, name="home"),
    re_path(r"^search/?$", search.results_page, name="search"),
    path("search.csv", downloads.results_csv, name="search-csv"),
    path("search.atom", downloads.results_feed, name="search-feed"),
    path("search/advanced", advanced.advanced_page, name="advanced"),
    path("search/suggestions", search.suggestions, name="suggestions"),
    path("browse", browse.browse_page, name="browse"),
    path("browse/<slug:name>", browse.facet_page, name="facet"),
    path("records/<path:name>", record.record_page, name="record"),
    path("language/<slug:code>", language.switch_language, name="language"),
    path("robots.txt", crawlers.robots),
    path("sitemap_index.xml", crawlers.sitemap_index),
    path("sitemap.xml", crawlers.sitemap_index, name="sitemap-index"),
    path("sitemap-pages.xml", crawlers.sitemap_of_pages, name="sitemap-pages"),
    re_path(r"^sitemap-(?P<block>[0-9]{1,12})\.xml$", crawlers.sitemap, name="sitemap"),
]
