"""One folder per paper: ``published.toml`` holds what it prints, ``recipes.py`` recomputes it."""
