"""Whatever happens to a response's bytes: records or a clear error."""

import pytest

from catalog.formats.problems import InputError
from oai.harvester.answers import EPOCH, read_answer
from tests.support.providers import Provider, name


@pytest.fixture(scope="module")
def page():
    provider = Provider(4)
    provider.page_size = 3
    provider.close()
    return provider.answer({"verb": "ListRecords", "metadataPrefix": "oai_dc"}).encode()


def test_no_part_of_a_page_passes_for_a_page(page):
    for end in range(page.rindex(b"</OAI-PMH")):
        with pytest.raises(InputError):
            read_answer(page[:end], EPOCH)


@pytest.mark.parametrize("byte", [b"\0", b"\xff", b"<", b"/", b"&", b'"'])
def test_one_bad_byte_costs_one_record_at_most(page, byte):
    names = {name(n) for n in range(3)}
    for place in range(page.index(b"<record>"), page.index(b"<resumptionToken")):
        answer = read_answer(page[:place] + byte + page[place + 1 :], EPOCH)
        whole = {entry.identifier for entry in answer.entries if not entry.problem}
        assert (len(answer.entries), bool(answer.token)) == (3, True), place
        assert len(whole & names) >= 2, place
