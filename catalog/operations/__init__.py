"""Running a node: preparation, the server, the worker, health, backups, and the guards."""
