from catalog.files.admin.panel import FilesPanel
from catalog.records.admin.panels import panels

panels.append(FilesPanel)
