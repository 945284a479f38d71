"""The API's operation that describes the caller's account."""

from django.http import HttpRequest
from pydantic import Field

from catalog.accounts.access import Access, get_signed_in_user, has_access, open_to
from indexer.api.access import AccessRouter
from indexer.api.schemas.base import BaseSchema

router = AccessRouter(tags=["Account"])

_RIGHTS = {"reader": Access.READER, "indexer": Access.INDEXER, "curator": Access.CURATOR}


class Account(BaseSchema):
    user: str
    rights: list[str] = Field(description="Of `reader`, `indexer` and `curator`.")


@router.get("/me", response=Account)
@open_to(Access.READER)
def get_account(request: HttpRequest) -> Account:
    """Whose token this is, and what it may do."""
    user = get_signed_in_user(request)
    rights = [name for name, access in _RIGHTS.items() if has_access(user, access)]
    return Account(user=user.username, rights=rights)
