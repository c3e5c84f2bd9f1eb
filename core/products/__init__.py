"""A real product's own data: environmental declarations, and product types in IFC."""
