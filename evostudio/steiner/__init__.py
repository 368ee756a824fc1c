"""Exact Steiner trees and forests, on graphs whose nodes may be anything hashable."""
