"""Documents on 80-column cards, as Horvath (1967) and Kirschner (1966) punched them."""
