"""The one kind of list page, and the menu and the comparison that are made of it."""
