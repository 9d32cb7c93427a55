import pytest

from acceptance import BadInput
from bench.panel.access import Access
from bench.panel.exchange import LARGEST_BODY
from tests.support import SPRING

TOKEN = "a-secret-of-some-length"
START = {"operator": "Inspector", "test": {"part": SPRING}}


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "other.invalid"}, 421),
        ({"Host": "127.0.0.1.other.invalid"}, 421),
        ({"Host": "["}, 421),
        ({"Origin": "http://other.invalid"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Sec-Fetch-Site": "same-site", "Sec-Fetch-Mode": "navigate"}, 403),
        ({"Content-Type": "text/plain"}, 415),
    ],
)
def test_what_another_web_page_could_send_starts_nothing(served, headers, status):
    client = served()
    assert client.post("/api/test", json=START, headers=headers).status_code == status
    assert client.controller.state.version == 0


def test_the_panels_own_page_may_start_a_test_and_a_link_may_lead_to_it(served):
    client = served()
    own = {"Origin": str(client.base_url).rstrip("/"), "Sec-Fetch-Site": "same-origin"}
    assert client.post("/api/test", json=START, headers=own).json()["busy"]
    link = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Mode": "navigate"}
    page = client.get("/test", headers=link)
    assert page.status_code == 200
    assert "frame-ancestors 'none'" in page.headers["Content-Security-Policy"]


@pytest.mark.parametrize("path", ["/api/test", "/api/stop", "/api/release"])
def test_an_order_cannot_be_given_by_a_link(served, path):
    assert served().get(path).status_code == 405


@pytest.mark.parametrize("chunked", [False, True])
def test_a_large_request_is_refused_whether_or_not_it_says_its_size(served, chunked):
    body = b" " * LARGEST_BODY + b"{}"
    content = iter([body]) if chunked else body
    headers = {"Content-Type": "application/json"}
    assert served().post("/api/test", content=content, headers=headers).status_code == 413


def test_with_a_token_nothing_is_shown_or_done_without_it(served):
    client = served(token=TOKEN)
    for headers in ({}, {"Authorization": "Bearer wrong"}, {"Cookie": "qcbench_session=wrong"}):
        assert client.post("/api/test", json=START, headers=headers).status_code == 401
        assert client.get("/api/events", headers=headers).status_code == 401
        assert client.get("/records", headers=headers).headers["Location"] == "/login"
    assert client.controller.state.version == 0
    assert client.get("/api/state", headers={"Authorization": f"Bearer {TOKEN}"}).is_success


def test_a_login_gives_a_cookie_that_scripts_and_other_sites_cannot_use(served):
    client = served(token=TOKEN)
    assert client.post("/api/login", json={"token": "пароль"}).status_code == 401
    cookie = client.post("/api/login", json={"token": TOKEN}).headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    assert "SameSite=strict" in cookie
    assert TOKEN not in cookie
    assert client.get("/records").is_success


@pytest.mark.parametrize("reach", [{"host": "0.0.0.0"}, {"host": ""}, {"names": ("bench",)}])
def test_any_address_but_loopback_needs_a_long_token(reach):
    for token in (None, "short"):
        with pytest.raises(BadInput, match="QCBENCH_TOKEN"):
            Access(token=token, **reach)


def test_on_a_network_the_panel_answers_to_addresses_and_to_the_names_given():
    access = Access("0.0.0.0", TOKEN, ("Bench.invalid",))
    assert all(map(access.knows, ["192.0.2.7:8750", "[2001:db8::7]", "bench.invalid:8750"]))
    assert not access.knows("other.invalid")
    assert not Access().knows("192.0.2.7")
