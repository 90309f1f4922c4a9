"""Files that people and their tools write. A reader accounts for every character, or refuses the file."""
