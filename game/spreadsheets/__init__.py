"""Writing tables as CSV or XLSX."""
