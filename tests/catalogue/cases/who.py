"""WHO's figures: the built-in ones, a download from a local server, and the portal's files."""

import pytest
from pytest import approx

import hlyl
from hlyl.who.release import Key, Release
from hlyl.who.store import store
from tests.catalogue.harness import case
from tests.who_server import HALE, LE, figures, who_server

PORTAL = ["IND_CODE", "DIM_TIME", "DIM_GEO_CODE_M49", "DIM_SEX", "AMOUNT_N"]


def canadian_women(name, indicator="LE"):
    return hlyl.load_release(name).value("Canada", "female", 2021, indicator)


@case("WHO_VALUE")
def the_papers_figures_and_a_stored_release(call):
    store(
        Release("ghe2023", {Key("CAN", "female", 2000, "le"): 82.5, Key("CAN", "female", 2000, "hale"): 70})
    )
    assert call("Canada", "F", 2000, "HLYL") == 12.5
    assert call("Canada", "female", 2000, "HLYL", release="paper2019") == approx(9.71)
    assert call("Canada", "female", 2000, "HLYL60", release="paper2019") == approx(4.99)
    assert call("SWE", "male", 2010, "HALE", release="paper2019") == 70.83


@case("hlyl who update")
def a_download_from_the_address_given(call):
    with pytest.MonkeyPatch.context() as patch, who_server(patch, figures(le=80), figures()) as server:
        call()
        assert (canadian_women("ghe2021"), canadian_women("ghe2021", "HLYL60")) == (84, 7)
        call(url=f"{server.url}/api", name="older")
        assert canadian_women("older") == 80
        call(url=f"{server.url}/api", force=True)
        assert canadian_women("ghe2021") == 80


@case("hlyl who update")
def a_slow_answer_is_given_up(call):
    with pytest.MonkeyPatch.context() as patch, who_server(patch, new=figures()) as server:
        server.troubles = {LE: ["slow"] * 3}
        assert "timed out" in call.run(timeout=0.1)[2]


@case("hlyl who import")
def the_portals_file(call):
    def portal(le):
        return call.write(
            "who.csv", [PORTAL, [LE, 2021, 124, "FEMALE", le], [HALE, 2021, 124, "FEMALE", 70.5]]
        )

    assert "2 figures" in call(portal(84))
    assert canadian_women("ghe2021", "HLYL") == 13.5
    call(portal(83), name="other")
    call(portal(82), force=True)
    assert (canadian_women("other"), canadian_women("ghe2021")) == (83, 82)


@case("hlyl who list")
def each_release_with_its_title(call):
    store(Release("ghe2023", {Key("CAN", "male", 2000, "le"): 77, Key("PER", "male", 2023, "hale"): 68}))
    _, stored, built_in, default = call.run()[1].splitlines()
    assert stored.split()[:5] == ["ghe2023", "2000-2023", "2", "2", "0"]
    assert "LE HALE  " in stored and "WHO Global Health Estimates 2023" in stored
    # The paper's Table I has four figures for each of 19 countries, and its Fig. 6 has four for Canada.
    assert built_in.split()[:4] == ["paper2019", "2000-2010", "20", "80"]
    assert "use ghe2023" in default
