"""The `[joints]` table."""
