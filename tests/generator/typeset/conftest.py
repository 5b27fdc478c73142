import io

import pypdf
import pytest

from generator.output.printing import document_pdf
from generator.typeset.document import Document
from generator.wording import load_wording


@pytest.fixture(params=["typst", pytest.param("latex", marks=pytest.mark.latex)])
def engine(request):
    return request.param


@pytest.fixture
def printed(engine):
    """The pages of a sheet with these blocks."""

    def pages(*blocks, wording=None, **fields):
        document = Document("sheet", "Set 1", blocks, **fields)
        pdf = document_pdf(document, wording or load_wording("en"), engine)
        return pypdf.PdfReader(io.BytesIO(pdf)).pages

    return pages
