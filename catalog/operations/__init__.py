"""Running a node: preparation, the server, the worker, health."""
