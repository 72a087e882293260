"""What the library prints. Each product describes a listing and knows nothing of pages."""
