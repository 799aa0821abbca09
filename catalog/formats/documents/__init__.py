"""Reads the documents and pictures that records hold."""
