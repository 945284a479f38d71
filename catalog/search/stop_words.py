"""The words of each language that say nothing of a subject, in lower case and without accents.

They are indexed like any other. Plain searches leave them out, and they tell a text's language.
"""

_LISTS = {
    "en": """a about above after again against all also although am among an and another any anyone
        anything are as at be because been before being below between both but by can cannot could
        did do does doing done during each either else etc for from further had has have having he
        her here his how however i if in into is it its itself may me might more most much must my
        neither no nor not of on once only onto or other others our over own s same shall she should
        since so some such than that the their them then there these they this those though through
        thus to too under until upon us very via was we were what when where whether which while who
        whom whose why will with within without would yet you your""",
    "de": """aber als am an auch auf aus bei beim das dass dem den der des die durch ein eine einem
        einen einer eines es fur gegen hat im in ist mit nach nicht oder sich sind uber und unter
        vom von vor was welche werden wie wird wurde wurden zu zum zur zwischen""",
    "fr": """a au aux avec ce ces cette chez comment d dans de des du en entre est et l la le les
        leur ne ou par pas pour qu que quel quelle quels qui sa se ses sont sur un une""",
    "es": """a al como con de del el en entre es esta este la las lo los o para por que se sin sobre
        su sus un una y""",
    "it": """a ai al alla che con da dal dei del della delle degli di e gli i il in l la le nei nel
        nella o per si sono su sul sulla tra un una""",
    "pt": """a ao as com como da das de do dos e em entre na nas no nos o os ou para pela pelo por
        que se sobre um uma""",
    "nl": """aan als bij dat de die door een en het in is met naar niet of om op over te tot uit van
        voor wordt zijn""",
    "sv": "att av de den det eller en ett for fran har i inte med och om pa som till vid",
    "fi": "ei etta ja joka jotka kanssa kuin mika miten mutta myos oli on ovat seka tai tama",
    "ru": "в для и из или к как на не о об от по при с со что это",
}
STOP_WORDS = {language: frozenset(text.split()) for language, text in _LISTS.items()}
