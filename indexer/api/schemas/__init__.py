"""The API's shared schemas. Their class names are published in the OpenAPI document."""
