"""What each publisher may publish, and the controlled vocabularies."""
