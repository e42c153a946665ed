"""The catalogues against the source. After changing a string, run scripts/translations.py."""

import ast
import gettext
import json
import re
import runpy
import shutil
import subprocess

import polib
import pytest
from django.conf import settings

from tests.support.servers import ROOT, need

script = runpy.run_path(str(ROOT / "scripts" / "translations.py"))
key, catalogue_path, source_files = script["key"], script["catalogue_path"], script["source_files"]

TRANSLATED = [code for code, _name in settings.LANGUAGES if code != settings.LANGUAGE_CODE]
MARKER = re.compile(r"_|n?p?gettext(_lazy|_noop)?")
# What the code fills in or the browser interprets. A lone per cent sign breaks Python's formatting.
MACHINERY = re.compile(r"%\(\w+\)[a-z]|%|\{\w*\}|<[^>]+>")
LIST_CALLS = """
const ts = require("typescript"), fs = require("fs"), calls = [];
function visit(node) {
  if (ts.isCallExpression(node) && /^n?p?gettext$/.test(node.expression.text ?? ""))
    calls.push([node.expression.text, node.arguments.map((it) => (ts.isStringLiteralLike(it) ? it.text : null))]);
  ts.forEachChild(node, visit);
}
for (const path of process.argv.slice(1))
  visit(ts.createSourceFile(path, fs.readFileSync(path, "utf8"), ts.ScriptTarget.Latest));
console.log(JSON.stringify(calls));
"""


@pytest.fixture(scope="module")
def catalogues():
    return {
        (language, domain): polib.pofile(str(catalogue_path(language, domain)))
        for language in TRANSLATED
        for domain in script["SOURCES"]
    }


@pytest.fixture(scope="module")
def extracted():
    need(shutil.which("xgettext"), "xgettext")
    return {domain: script["extract"](domain) for domain in script["SOURCES"]}


def key_of_call(function, arguments):
    context = arguments.pop(0) if "pgettext" in function else None
    return context, arguments[0], arguments[1] if function.startswith("n") else ""


def pairs(entry):
    if not entry.msgid_plural:
        return [(entry.msgid, entry.msgstr)]
    return [(entry.msgid_plural if form else entry.msgid, text) for form, text in entry.msgstr_plural.items()]


def test_each_language_has_exactly_the_strings_of_the_source(catalogues, extracted):
    assert script["languages"]() == sorted(TRANSLATED)
    for (_language, domain), catalogue in catalogues.items():
        assert set(map(key, catalogue)) == set(map(key, extracted[domain])), "run scripts/translations.py"
        assert [entry.msgid for entry in catalogue if not entry.translated()] == []


def test_xgettext_misses_no_string_that_pythons_own_parser_finds(extracted):
    """It cannot see into f-strings, for one."""
    marked = set()
    for path in source_files("django"):
        if path.suffix != ".py" or "gettext" not in (source := path.read_text(encoding="utf-8")):
            continue
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Call):
                function = getattr(node.func, "id", None) or getattr(node.func, "attr", "")
                if MARKER.fullmatch(function) and isinstance(node.args[0], ast.Constant):
                    marked.add(key_of_call(function, [getattr(it, "value", None) for it in node.args]))
    assert len(marked) > 500
    assert marked - set(map(key, extracted["django"])) == set()


def test_xgettext_finds_the_same_strings_as_typescripts_parser(extracted):
    """It can lose its way at template literals, regular expressions and private fields."""
    need(shutil.which("node") and (ROOT / "node_modules" / "typescript").exists(), "npm ci")
    command = ["node", "--input-type=commonjs", "--eval", LIST_CALLS, *source_files("djangojs")]
    calls = json.loads(subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout)
    assert {key_of_call(*call) for call in calls} == set(map(key, extracted["djangojs"]))


def test_translations_keep_placeholders_and_markup(catalogues):
    for catalogue in catalogues.values():
        for english, translation in (pair for entry in catalogue for pair in pairs(entry)):
            assert sorted(MACHINERY.findall(translation)) == sorted(MACHINERY.findall(english)), english
            # Templates do not escape translations, and put some into attributes.
            assert translation.count('"') == english.count('"'), english


def test_the_compiled_catalogues_say_what_their_sources_say(catalogues):
    for (language, domain), catalogue in catalogues.items():
        compiled = catalogue_path(language, domain).with_suffix(".mo")
        assert compiled.read_bytes() == catalogue.to_binary(), "run scripts/translations.py"
        plurals = gettext.translation(domain, ROOT / "locale", [language])
        [entry] = [entry for entry in catalogue if entry.msgid == "%(count)s player"]
        forms = [plurals.ngettext(entry.msgid, entry.msgid_plural, count) for count in (1, 2)]
        assert forms == [entry.msgstr_plural[0], entry.msgstr_plural[1]]


def test_german_says_du_and_uses_its_own_quotation_marks(catalogues):
    for domain in script["SOURCES"]:
        for _english, german in (pair for entry in catalogues["de", domain] for pair in pairs(entry)):
            assert not re.search(r"[\w,] (Sie|Ihnen|Ihre?[mnrs]?)\b", german)
            assert "”" not in german and german.count("„") == german.count("“")


def test_merging_keeps_translations_but_guesses_none_and_drops_the_unused():
    old = polib.POFile()
    for english, german in {"Pipe": "Rohr", "Place a sensor": "Setze einen Sensor"}.items():
        old.append(polib.POEntry(msgid=english, msgstr=german))
    wanted = [
        polib.POEntry(msgid="Pipe"),
        polib.POEntry(msgid="Pipe", msgctxt="to smoke"),
        polib.POEntry(msgid="Place a sensor!"),
    ]
    merged = script["merged"](old, wanted, "de")
    assert [(key(entry), entry.msgstr) for entry in merged] == [
        ((None, "Pipe", ""), "Rohr"),
        (("to smoke", "Pipe", ""), ""),
        ((None, "Place a sensor!", ""), ""),
    ]
