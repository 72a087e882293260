"""Spreadsheets: CSV and workbooks."""
