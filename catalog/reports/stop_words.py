"""Words that make no useful entry in an index of titles."""

_WORDS = """
    about above across after against all along also although am among an and another any are
    around as at be because been before being below between both but by can could did do does
    during each either for from had has have he her here his how however if in into is it its
    may more most must neither no nor not of off on only onto or other our out over per same
    shall she should since so some such than that the their them then there these they this
    those through thus to too toward towards under until up upon using versus very via vs was we
    were what when where whether which while who whom whose why will with within without would
    yet you your
"""
STOP_WORDS = frozenset(_WORDS.split())
