"""Reading a list of students as spreadsheets save it."""
