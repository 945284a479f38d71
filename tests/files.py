"""Makes invented PDF and Word files."""

import io
import zipfile

import pikepdf
import pypdfium2


def make_pdf(*pages, password=None, **properties):
    """Each page is a list of lines, and each line is its text or a pair of size and text."""
    pdf = pikepdf.new()
    font = pikepdf.Dictionary(
        Type=pikepdf.Name.Font,
        Subtype=pikepdf.Name.Type1,
        BaseFont=pikepdf.Name.Helvetica,
        Encoding=pikepdf.Name.WinAnsiEncoding,
    )
    for lines in pages:
        content = "BT 50 760 Td "
        for line in lines:
            size, text = line if isinstance(line, tuple) else (10, line)
            content += f"/F {size} Tf 0 {-1.4 * size} Td <{text.encode('cp1252').hex()}> Tj "
        page = pdf.add_blank_page()
        page.Resources = pikepdf.Dictionary(Font=pikepdf.Dictionary(F=font))
        page.Contents = pdf.make_stream(f"{content} ET".encode())
    for name, value in properties.items():
        pdf.docinfo[f"/{name}"] = value
    file = io.BytesIO()
    pdf.save(file, encryption=password is not None and pikepdf.Encryption(user=password, owner="o"))
    return file.getvalue()


def make_scan(*lines):
    """Return a PDF whose one page is a picture of these lines."""
    picture = pypdfium2.PdfDocument(make_pdf(lines))[0].render(2, crop=(0, 600, 0, 0)).to_pil()
    file = io.BytesIO()
    picture.save(file, "PDF", resolution=144)
    return file.getvalue()


def make_zip(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def make_docx(body, **other_parts):
    """The body and the other parts, such as `footnotes`, are given as WordprocessingML."""
    space = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"'
    parts = {"document": body} | other_parts
    return make_zip(
        {f"word/{name}.xml": f"<w:{name} {space}>{xml}</w:{name}>" for name, xml in parts.items()}
    )
