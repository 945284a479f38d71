"""Waiting for the processes that typeset."""

from concurrent.futures import Future
from unittest.mock import Mock

import pytest

from catalog.reports.pdf.render_pool import RenderPool


def test_a_run_can_be_cancelled_while_a_file_is_being_typeset(tmp_path):
    pool = RenderPool(tmp_path)
    pool._pool = Mock()
    pool._futures = [Future()]
    with pytest.raises(InterruptedError):
        next(pool.finished(Mock(side_effect=InterruptedError)))
