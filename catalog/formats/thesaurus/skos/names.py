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


def expand(short: str) -> str:
    prefix, local = short.split(":")
    return f"<{PREFIXES[prefix]}{local}>"


def _table(**shorts: str) -> dict[str, str]:
    return {kind: expand(short) for kind, short in shorts.items()}


TYPE, SUBCLASS, LABEL = expand("rdf:type"), expand("rdfs:subClassOf"), expand("rdfs:label")
TITLE, DEPRECATED = expand("dcterms:title"), expand("owl:deprecated")
CONCEPT, SCHEME = expand("skos:Concept"), expand("skos:ConceptScheme")
IN_SCHEME = expand("skos:inScheme")
TOP_CONCEPT_OF, HAS_TOP_CONCEPT = expand("skos:topConceptOf"), expand("skos:hasTopConcept")
XL_LABEL, LITERAL_FORM = expand("skosxl:Label"), expand("skosxl:literalForm")
PLUS_USE, PLUS_UF = expand("isothes:plusUse"), expand("isothes:plusUF")
REPLACED_BY, ENTRY_CODE = expand("dcterms:isReplacedBy"), expand("dualdex:entryTermCode")
LANGUAGE = expand("dualdex:language")
HIERARCHICAL_NOTATION = expand("dualdex:hierarchicalNotation")
TRUE = f'"true"^^{expand("xsd:boolean")}'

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
    "sections": (
        expand("dualdex:section"),
        (expand("dualdex:number"), LABEL, expand("dualdex:filing")),
    ),
    "roles": (expand("dualdex:role"), (expand("dualdex:code"), LABEL)),
}
# Where a note is a resource, its text is under one of these.
NOTE_TEXTS = (expand("rdf:value"), expand("rdfs:comment"), expand("dcterms:description"), LABEL)
MAPPINGS = {
    expand("skos:exactMatch"): "Exact match",
    expand("skos:closeMatch"): "Close match",
    expand("skos:broadMatch"): "Broader match",
    expand("skos:narrowMatch"): "Narrower match",
    expand("skos:relatedMatch"): "Related match",
    expand("skos:mappingRelation"): "Other match",
}
