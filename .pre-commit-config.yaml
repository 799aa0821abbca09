# These call the project's own pinned tools. Run `make install`, then `pre-commit install`.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types: [python]
      - id: lint-imports
        name: import layers
        entry: .venv/bin/lint-imports
        language: system
        files: ^(catalog|oai|resolver)/.*\.py$
        pass_filenames: false
      - id: mypy
        name: mypy
        # It loads the settings, which make a data folder.
        entry: env ACERVO_HOME=.venv/lint-data DATABASE_URL= .venv/bin/mypy
        language: system
        files: ^(catalog|oai|resolver)/.*\.py$
        pass_filenames: false
