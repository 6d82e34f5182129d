"""The engines that turn points into facets and inequalities into vertices."""
