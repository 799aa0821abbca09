from django.urls import path

from catalog.files import thumbnails, views

urlpatterns = [
    path("records/<int:pk>/files/<str:name>", views.download, name="record-file"),
    path("records/<int:pk>/files/<str:name>/thumbnail", thumbnails.serve, name="record-thumbnail"),
]
