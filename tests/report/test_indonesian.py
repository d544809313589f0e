"""`--lang id`, and its tables."""

import re

import pytest

import sizer
from sizer.report.languages.patterns import PatternLanguage as Language
from sizer.report.languages.patterns import read_tables
from tests.report.cases import Page, html_report, offered, triangle

TABLES = read_tables("id")


def test_the_engineers_terms():
    text = Page(html_report(sizer.size(offered(["2L 90x90x7"], joints={})), "id")).text.lower()
    terms = "batang, titik buhul, pelat buhul, baut, tarik, tekan, geser, tekuk, lendutan, kelangsingan, kuat rencana"
    assert [term for term in terms.split(", ") if term not in text] == []
    assert not {"member", "joint", "check", "mass", "ratio", "compression"} & set(text.split())


def test_no_sentence_is_dropped_and_an_unknown_one_stays_in_english():
    own = ["Wind on the sheeting.", "Corrosion in these groups: bars."]
    result = sizer.check(triangle(not_checked=own))
    page = Page(html_report(result, "id"))
    assert page.count("li") == len(result.warnings) + len(result.not_checked)
    assert [each for each in result.warnings + result.not_checked if each in page.text] == own
    assert "penampang neto bars, sehingga fraktur dihitung dengan Ae = 0.75 Ag" in page.text


def test_names_are_carried_over_untranslated():
    language = Language("id")
    sentence = "These load cases hold no load: web, plate and 3 more."
    assert language.sentence(sentence) == "Kasus beban berikut tidak memuat beban: web, plate dan 3 lainnya."
    assert language.phrase("member web") == "batang web"
    assert language.check("flange-plate-yield") == "Leleh pelat sayap"


@pytest.mark.parametrize("table", TABLES)
def test_a_translation_keeps_every_name_and_number(table):
    for english, indonesian in TABLES[table].items():
        fields = re.findall(r"\{(\d)[*!]?\}", english)
        assert sorted(map(int, fields)) == list(range(len(fields))), english
        assert sorted(re.findall(r"\{(.*?)\}", indonesian)) == sorted(fields), english
        assert sorted(re.findall(r"\d+", indonesian)) == sorted(re.findall(r"\d+", english)), english


def test_an_unknown_language():
    with pytest.raises(sizer.InputError, match="en, id"):
        html_report(sizer.check(triangle()), "nl")
