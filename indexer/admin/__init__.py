"""The curators' admin site, which takes the place of Django's default one."""
