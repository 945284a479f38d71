"""The RDF names that we understand, spelt as in N-Triples."""

PREFIXES = {
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
    "owl": "http://www.w3.org/2002/07/owl#",
    "dcterms": "http://purl.org/dc/terms/",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "skosxl": "http://www.w3.org/2008/05/skos-xl#",
    "isothes": "http://purl.org/iso25964/skos-thes#",
    "dualdex": "urn:dualdex:ns#",
}


def name(short: str) -> str:
    prefix, local = short.split(":")
    return f"<{PREFIXES[prefix]}{local}>"


def _table(**shorts: str) -> dict[str, str]:
    return {kind: name(short) for kind, short in shorts.items()}


TYPE, SUBCLASS, LABEL = name("rdf:type"), name("rdfs:subClassOf"), name("rdfs:label")
TITLE, DEPRECATED = name("dcterms:title"), name("owl:deprecated")
CONCEPT, SCHEME = name("skos:Concept"), name("skos:ConceptScheme")
IN_SCHEME = name("skos:inScheme")
TOP_CONCEPT_OF, HAS_TOP_CONCEPT = name("skos:topConceptOf"), name("skos:hasTopConcept")
XL_LABEL, LITERAL_FORM = name("skosxl:Label"), name("skosxl:literalForm")
PLUS_USE, PLUS_UF = name("isothes:plusUse"), name("isothes:plusUF")
REPLACED_BY, ENTRY_CODE = name("dcterms:isReplacedBy"), name("dualdex:entryTermCode")
LANGUAGE = name("dualdex:language")
HIERARCHICAL_NOTATION = name("dualdex:hierarchicalNotation")
TRUE = f'"true"^^{name("xsd:boolean")}'

# Each table gives the predicate for a kind of fact.
LABELS = _table(preferred="skos:prefLabel", synonym="skos:altLabel", hidden="skos:hiddenLabel")
XL_LABELS = _table(
    preferred="skosxl:prefLabel", synonym="skosxl:altLabel", hidden="skosxl:hiddenLabel"
)
NOTES = _table(
    scope="skos:scopeNote",
    definition="skos:definition",
    note="skos:note",
    example="skos:example",
    history="skos:historyNote",
    editorial="skos:editorialNote",
    change="skos:changeNote",
)
RELATIONS = _table(
    post_on="skos:broader",
    related="skos:related",
    ghost="dualdex:ghostPostOn",
    see_also="dualdex:seeAlso",
    index_also="dualdex:indexAlso",
)
INVERSES = _table(post_on="skos:narrower", related="skos:related")
DETAILS = _table(
    notation="skos:notation",
    short_code="dualdex:shortCode",
    term_code="dualdex:termCode",
    file_as="dualdex:fileAs",
    qualifier="dualdex:qualifier",
    section="dualdex:inSection",
)
FLAGS = _table(retired="owl:deprecated", trade_name="dualdex:tradeName")

# The vocabulary's lists: the predicate from the scheme, and the columns of each row.
LISTS = {
    "sections": (name("dualdex:section"), (name("dualdex:number"), LABEL, name("dualdex:filing"))),
    "roles": (name("dualdex:role"), (name("dualdex:code"), LABEL)),
}
# Where a note is a resource, its text is under one of these.
NOTE_TEXTS = (name("rdf:value"), name("rdfs:comment"), name("dcterms:description"), LABEL)
MAPPINGS = {
    name("skos:exactMatch"): "Exact match",
    name("skos:closeMatch"): "Close match",
    name("skos:broadMatch"): "Broader match",
    name("skos:narrowMatch"): "Narrower match",
    name("skos:relatedMatch"): "Related match",
    name("skos:mappingRelation"): "Other match",
}
