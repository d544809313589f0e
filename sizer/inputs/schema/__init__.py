"""The keys of a problem file, as pydantic models. Their docstrings are the JSON Schema's descriptions."""
