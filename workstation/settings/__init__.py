"""What a library, or one operator, chooses once: the profile and preferences."""
