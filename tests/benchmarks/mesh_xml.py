"""The memory that importing a descriptor XML of NLM's size takes."""

import re
import resource
from collections import defaultdict
from itertools import cycle
from xml.sax.saxutils import escape

from catalog.thesaurus.models import Term
from tests.benchmarks.figures import Figure, manage
from tests.benchmarks.skos_import import processor_seconds
from tests.builders import shared_file


def write_descriptors(path):
    """Write each heading of the tree file with the body of one of the sample's records."""
    numbers = defaultdict(list)
    for line in shared_file("data/thesauri/mesh-mtrees2021.bin").read_text().splitlines():
        heading, _, number = line.rpartition(";")
        numbers[heading].append(f"<TreeNumber>{number}</TreeNumber>")
    sample = shared_file("data/thesauri/mesh-descriptors-sample.xml").read_text()
    sample = re.sub(r"(?s)<(TreeNumberList|SeeRelatedList)>.*?</\1>", "", sample)
    bodies = re.findall(r"(?s)</DescriptorName>(.*?)</DescriptorRecord>", sample)
    with path.open("w") as file:
        file.write("<DescriptorRecordSet>\n")
        for index, (heading, body) in enumerate(zip(numbers, cycle(bodies))):
            file.write(
                f"<DescriptorRecord><DescriptorUI>D{index:06}</DescriptorUI>"
                f"<DescriptorName><String>{escape(heading)}</String></DescriptorName>"
                f"<TreeNumberList>{''.join(numbers[heading])}</TreeNumberList>"
                f"{body.replace('</String>', f' {index}</String>')}</DescriptorRecord>\n"
            )
        file.write("</DescriptorRecordSet>\n")
    return len(numbers)


def measure(folder):
    path = folder / "descriptors.xml"
    count = write_descriptors(path)
    seconds = processor_seconds(lambda: manage("import_thesaurus", path))
    assert Term.objects.count() == count
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
    size = path.stat().st_size / 2**20
    yield Figure(
        "Import MeSH as descriptor XML, whole command: memory",
        f"{peak:.0f} MB, in {seconds:.0f} s of processor time",
        f"the file has {size:.0f} MB",
        peak / size,
    )
