"""Progress bars, tables and work that can be stopped, which every layer above may use."""
