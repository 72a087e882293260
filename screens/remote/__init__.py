"""Copy cataloguing: records from other libraries."""
