"""`--lang id`."""

import pytest

import sizer
from sizer.errors import some
from sizer.messages import Message
from sizer.report.languages import Language
from tests.report.cases import Page, html_report, offered, triangle


def test_the_engineers_terms():
    text = Page(html_report(sizer.size(offered(["2L 90x90x7"], joints={})), "id")).text.lower()
    terms = "batang, titik buhul, pelat buhul, baut, tarik, tekan, geser, tekuk, lendutan, kelangsingan, kuat rencana"
    assert [term for term in terms.split(", ") if term not in text] == []
    assert not {"member", "joint", "check", "mass", "ratio", "compression"} & set(text.split())


def test_no_sentence_is_dropped_and_the_users_own_stays_as_written():
    own = ["Wind on the sheeting.", "Corrosion in these groups: bars."]
    result = sizer.check(triangle(not_checked=own))
    page = Page(html_report(result, "id"))
    assert page.count("li") == len(result.warnings) + len(result.not_checked)
    assert [each for each in result.warnings + result.not_checked if each in page.text] == own
    assert "penampang neto bars, sehingga fraktur dihitung dengan Ae = 0.75 Ag" in page.text


def test_names_are_carried_over_untranslated():
    language = Language("id")
    sentence = Message("These load cases hold no load: {names}.", names=some(["web", "{names}", "c", "d"], 2))
    assert language.say(sentence) == "Kasus beban berikut tidak memuat beban: web, {names} dan 2 lainnya."
    assert language.say("web") == "web"


def test_a_check_is_named_in_words():
    composed = Message("{ply}-rupture", ply=Message("flange-plate"))
    assert Language("id").check(composed) == "Fraktur pelat sayap"
    assert Language().check(composed) == "Flange plate rupture"
    # A user's own design code gives plain names.
    assert Language("id").check("tension-yield") == "Leleh tarik"
    assert Language("id").check("own-rule") == "Own rule"


def test_an_unknown_language():
    with pytest.raises(sizer.InputError, match="en, id"):
        html_report(sizer.check(triangle()), "nl")
