"""Ordering an index in the browser: the gallery, options, presets and long runs."""
