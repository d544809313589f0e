"""Result format 1, with its warnings and its bill."""
