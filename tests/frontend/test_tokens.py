from django.urls import reverse

from workforce.api_tokens import MAX_TOKENS, create_token, user_of_token


def test_a_token_is_shown_once_and_only_its_owner_revokes_it(scheduler, manager, client_for):
    own = client_for(manager)
    secret = own.post(reverse("token-list"), {"name": "Payroll"}).context["secret"]
    token = manager.api_tokens.get()
    assert secret not in own.get(reverse("token-list")).text + str(vars(token))

    assert client_for(scheduler).post(reverse("token-revoke", args=[token.pk])).status_code == 404
    assert user_of_token(secret) == manager
    own.post(reverse("token-revoke", args=[token.pk]))
    assert user_of_token(secret) is None


def test_tokens_are_limited_in_number(manager, client_for):
    for _ in range(MAX_TOKENS):
        create_token(manager, "old")
    assert "Revoke one first" in client_for(manager).post(reverse("token-list"), {"name": "new"}).text
    assert manager.api_tokens.count() == MAX_TOKENS
