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
    """Return the full IRI of a prefixed name such as `skos:broader`."""
    prefix, local = short.split(":")
    return f"<{PREFIXES[prefix]}{local}>"


def _expand_all(**shorts: str) -> dict[str, str]:
    return {kind: expand(short) for kind, short in shorts.items()}


TYPE = expand("rdf:type")
SUBCLASS = expand("rdfs:subClassOf")
LABEL = expand("rdfs:label")
TITLE = expand("dcterms:title")
DEPRECATED = expand("owl:deprecated")
CONCEPT = expand("skos:Concept")
SCHEME = expand("skos:ConceptScheme")
IN_SCHEME = expand("skos:inScheme")
TOP_CONCEPT_OF = expand("skos:topConceptOf")
HAS_TOP_CONCEPT = expand("skos:hasTopConcept")
XL_LABEL = expand("skosxl:Label")
LITERAL_FORM = expand("skosxl:literalForm")
PLUS_USE = expand("isothes:plusUse")
PLUS_UF = expand("isothes:plusUF")
REPLACED_BY = expand("dcterms:isReplacedBy")
ENTRY_CODE = expand("dualdex:entryTermCode")
LANGUAGE = expand("dualdex:language")
HIERARCHICAL_NOTATION = expand("dualdex:hierarchicalNotation")
DECIMAL_NOTATION = expand("dualdex:decimalNotation")
TRUE = f'"true"^^{expand("xsd:boolean")}'

# Each table gives the predicate for a kind of fact.
LABELS = _expand_all(preferred="skos:prefLabel", synonym="skos:altLabel", hidden="skos:hiddenLabel")
XL_LABELS = _expand_all(
    preferred="skosxl:prefLabel", synonym="skosxl:altLabel", hidden="skosxl:hiddenLabel"
)
NOTES = _expand_all(
    scope="skos:scopeNote",
    definition="skos:definition",
    note="skos:note",
    example="skos:example",
    history="skos:historyNote",
    editorial="skos:editorialNote",
    change="skos:changeNote",
)
RELATIONS = _expand_all(
    post_on="skos:broader",
    related="skos:related",
    ghost="dualdex:ghostPostOn",
    see_also="dualdex:seeAlso",
    index_also="dualdex:indexAlso",
)
INVERSES = _expand_all(post_on="skos:narrower", related="skos:related")
DETAILS = _expand_all(
    notation="skos:notation",
    short_code="dualdex:shortCode",
    term_code="dualdex:termCode",
    file_as="dualdex:fileAs",
    qualifier="dualdex:qualifier",
    section="dualdex:inSection",
    identifier="dualdex:recordId",
    tree_numbers="dualdex:treeNumbers",
)
FLAGS = _expand_all(retired="owl:deprecated", trade_name="dualdex:tradeName")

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
