"""Progress bars and tables, which every layer above may use."""
