from sdi.distribution import distribute
from sdi.models import Notice
from tests.builders import make_document, make_term
from tests.sdi.builders import make_profile


def test_the_menu_counts_ones_own_unread_notices(as_reader, as_curator, reader):
    seals = make_term("Seals")
    make_profile(reader, (seals, 9))
    make_document(seals), make_document(seals)
    distribute()
    assert 'class="unread-count">2<' in as_reader.get("/thesaurus/").text
    assert "unread-count" not in as_curator.get("/thesaurus/").text
    as_reader.post(f"/alerts/notices/read-up-to/{Notice.objects.latest('pk').pk}/")
    assert "unread-count" not in as_reader.get("/thesaurus/").text
