"""Who may open each address. Stated apart from the views, so that a slip in one is caught."""

from fnmatch import fnmatchcase

from catalog.accounts.access import Access

# By route name; the first match holds. Only the admin site's own routes go by a pattern.
_ROUTES = {
    Access.ANYONE: """
        login logout forgotten_password invitation reset first_run sdi:feed sdi:stop_digest
        sdi:stop_bulletin manual:index manual:page
    """,
    Access.VISITOR: """
        home documents:detail documents:attachment jobs:detail jobs:cancel jobs:download
        documents:file documents:view_file
        reports:gallery reports:two_panes reports:download reports:options reports:preview
        reports:proof reports:browse search:results search:builder search:export
        search:complete search:similar search:history search:record search:change_history
        search:list search:change_list
        thesaurus:browse thesaurus:file_names thesaurus:complete thesaurus:term
        thesaurus:reference thesaurus:tree thesaurus:branch thesaurus:language documents:structure
    """,
    Access.READER: """
        api_tokens revoke_api_token
        admin:logout account password_change password_change_done jobs:recent jobs:confirm
        reports:downloads reports:cancel reports:remove reports:forget_preset
        sdi:inbox sdi:mark_notice sdi:judge_notice sdi:mark_all_read sdi:profiles sdi:new_profile
        sdi:edit_profile sdi:delete_profile sdi:pause_profile sdi:accept_proposal sdi:trial
        sdi:retrospective sdi:searches sdi:new_search sdi:edit_search sdi:run_search
        sdi:who_knows sdi:choose_listing sdi:delivery sdi:renew_feed
        sdi:bulletins sdi:choose_bulletin
    """,
    Access.INDEXER: """
        documents:desk documents:new documents:edit documents:delete documents:history
        documents:revision documents:check_term documents:fragment_rows documents:more_rows
        documents:read_compound documents:unread_formulas documents:entry_numbers
        documents:offer_structure documents:preview_structure
        documents:import documents:import_preview documents:batch documents:undo_batch
        documents:invalid_term documents:choose_meanings
        documents:invalid_terms documents:post_valid_terms
        documents:duplicates documents:decide_duplicates documents:find_duplicates documents:merge
        documents:warn_of_duplicates
        search:index_hits suggest:for_form suggest:queue documents:drop_files
    """,
    Access.ADMINISTRATOR: """
        invite backup:backups admin:accounts_user_* admin:auth_user_password_change
        admin:documents_ownfield_*
    """,
    Access.CURATOR: """
        documents:review sample:remove sdi:everyone sdi:distribution sdi:distribute sdi:outbox
        sdi:new_bulletin sdi:edit_bulletin sdi:delete_bulletin sdi:settle_bulletin
        suggest:quality thesaurus:add_family thesaurus:health thesaurus:findings
        thesaurus:import thesaurus:export thesaurus:translate
        thesaurus:edit_mappings thesaurus:review_mappings
        admin:index admin:login admin:password_change* admin:autocomplete admin:jsi18n
        admin:view_on_site admin:app_list admin:thesaurus_* admin:unnamed
    """,
}

# Addresses of one person's things: nobody else finds them there.
OWNER_ONLY = """
    jobs:detail jobs:cancel jobs:confirm jobs:download documents:import_preview
    reports:cancel reports:remove reports:forget_preset sdi:mark_notice revoke_api_token
"""
# Curators keep profiles for others.
OWNER_AND_CURATORS = """
    sdi:edit_profile sdi:delete_profile sdi:pause_profile sdi:accept_proposal sdi:trial
    sdi:retrospective sdi:edit_search sdi:run_search sdi:judge_notice
"""
# Not even a curator writes the history, or has two sets of preferences.
NOBODY = """
    admin:thesaurus_change_add admin:thesaurus_change_delete admin:thesaurus_preferences_add
    admin:thesaurus_preferences_delete admin:autocomplete
"""


def among(name, names):
    return any(fnmatchcase(name, pattern) for pattern in names.split())


def rule_of(name):
    return next((access for access, names in _ROUTES.items() if among(name, names)), None)
