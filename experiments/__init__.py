"""Campaigns, tracking, searches, reports and the command line."""
