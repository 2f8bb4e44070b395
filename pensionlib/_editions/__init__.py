"""The book's pages as plain notebooks, for readers, students and teachers."""
