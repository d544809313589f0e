"""AASHTO LRFD Bridge Design Specifications, first (1994) and ninth (2020) editions."""
