"""The pages of the printed indexes: gallery, options, preview, downloads and browsing."""
