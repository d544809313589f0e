"""Double web cleats."""
