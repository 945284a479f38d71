from tests.builders import make_term, make_user


def test_a_script_that_slips_into_a_page_does_not_run(page, violations):
    page.goto("/accounts/sign-in/")
    page.evaluate(
        """() => new Promise((blocked) => {
            document.addEventListener("securitypolicyviolation", () => setTimeout(blocked, 50));
            const script = document.createElement("script");
            script.textContent = "document.title = 'ran'";
            document.body.append(script);
        })"""
    )
    assert page.title() != "ran"
    assert violations.pop() == "/accounts/sign-in/: script-src-elem forbids inline"


def test_the_admin_site_keeps_to_the_policy(page, sign_in):
    administrator, term = make_user("administrator", is_superuser=True), make_term("Seals")
    sign_in(administrator)
    for path in (
        "accounts/user/",
        "accounts/user/add/",
        f"accounts/user/{administrator.pk}/change/",
        f"thesaurus/vocabulary/{term.vocabulary_id}/change/",
        "thesaurus/term/",
    ):
        assert "unsafe" not in page.goto(f"/admin/{path}").headers["content-security-policy"]
