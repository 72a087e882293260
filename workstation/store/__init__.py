"""The catalogue file: the only place that holds SQL or TinyDB."""
