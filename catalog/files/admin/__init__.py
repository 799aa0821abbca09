from catalog.files.admin import damaged  # noqa: F401
from catalog.files.admin.panel import FilesPanel
from catalog.records.admin.panels import panels

panels.append(FilesPanel)
