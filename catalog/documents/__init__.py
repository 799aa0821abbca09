"""Records known only by their plain Dublin Core, such as those of a general repository."""
