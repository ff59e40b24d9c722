"""What happened while nobody watched: events and trends in an SQLite file."""
