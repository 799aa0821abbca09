from django.urls import path

from catalog.files import views

urlpatterns = [path("records/<int:pk>/files/<str:name>", views.download, name="record-file")]
