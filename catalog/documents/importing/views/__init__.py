"""The pages for uploading documents, for finished imports and for invalid terms."""
