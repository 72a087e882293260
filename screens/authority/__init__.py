"""The authority file, its queue and corrector, and global changes."""
