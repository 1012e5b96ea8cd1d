"""What surrounds every page: the menu, the sidebar and the style."""
