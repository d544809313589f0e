"""Forces to each joint, and its findings back."""
