"""Exact numbers, linear forms, elimination and linear programs; nothing here knows a polytope."""
