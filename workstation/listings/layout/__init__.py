"""Where text goes on a page or a sheet of labels."""
