"""Compiler and change tracker for Indian Railways rulebooks."""
