"""What a PDF says of itself: its title and language, and that it is PDF/A."""

from importlib.resources import files
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils import timezone

from catalog.reports.pdf.typesetter import load_weasyprint
from catalog.reports.printout import Printout
from catalog.reports.typesetting.spans import make_printable

if TYPE_CHECKING:
    import pikepdf


def add_metadata(pdf: "pikepdf.Pdf", printout: Printout) -> None:
    import pikepdf

    with pdf.open_metadata(set_pikepdf_as_editor=False) as metadata:
        metadata["dc:title"] = make_printable(printout.title)
        metadata["dc:creator"] = [make_printable(settings.LIBRARY_NAME)]
        metadata["dc:description"] = make_printable(printout.scope)
        metadata["dc:language"] = {printout.language}
        metadata["xmp:CreatorTool"] = "Dualdex"
        metadata["xmp:CreateDate"] = timezone.now().isoformat(timespec="seconds")
        metadata["pdf:Producer"] = f"WeasyPrint {load_weasyprint().__version__}"
        if printout.finish.pdfa:
            metadata["pdfaid:part"] = "2"
            metadata["pdfaid:conformance"] = "B"
    pdf.Root.Lang = printout.language
    pdf.Root.ViewerPreferences = pikepdf.Dictionary(DisplayDocTitle=True)
    if printout.finish.two_sided:
        pdf.Root.ViewerPreferences.Duplex = pikepdf.Name.DuplexFlipLongEdge
        pdf.Root.PageLayout = pikepdf.Name.TwoPageRight
    if printout.finish.pdfa:
        _add_output_intent(pdf)


def _add_output_intent(pdf: "pikepdf.Pdf") -> None:
    """Say which colours the greys stand for, as PDF/A requires."""
    import pikepdf

    profile = (files("weasyprint.pdf") / "sRGB2014.icc").read_bytes()
    intent = pikepdf.Dictionary(
        Type=pikepdf.Name.OutputIntent,
        S=pikepdf.Name.GTS_PDFA1,
        OutputConditionIdentifier="sRGB",
        DestOutputProfile=pdf.make_stream(profile, N=3),
    )
    pdf.Root.OutputIntents = [intent]
