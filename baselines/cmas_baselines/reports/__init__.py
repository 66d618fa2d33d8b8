"""What results are written as: tidy CSV, charts and pages."""
