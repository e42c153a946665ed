"""Bring locale/ up to date with the source, compile it, and list what is still untranslated.

This needs GNU gettext's xgettext. Playing does not: the compiled catalogues are committed.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import polib
from django.utils.translation.template import templatize

ROOT = Path(__file__).resolve().parents[1]
LOCALE = ROOT / "locale"
PYTHON_FOLDERS = ("game", "leaderboard", "scoring", "sspgame")
SOURCES = {
    "django": [*(f"{folder}/**/*.py" for folder in PYTHON_FOLDERS), "templates/**/*.html"],
    "djangojs": ["static/js/**/*.js"],
}
# Beside those that xgettext knows by itself, such as _, gettext and ngettext.
KEYWORDS = (
    "gettext_lazy",
    "gettext_noop",
    "ngettext_lazy:1,2",
    "npgettext:1c,2,3",
    "npgettext_lazy:1c,2,3",
    "pgettext:1c,2",
    "pgettext_lazy:1c,2",
)
PLURAL_FORMS = "nplurals=2; plural=(n != 1);"

Key = tuple[str | None, str, str]


def key(entry: polib.POEntry) -> Key:
    return entry.msgctxt, entry.msgid, entry.msgid_plural


def languages() -> list[str]:
    return sorted(folder.name for folder in LOCALE.iterdir() if folder.is_dir())


def catalogue_path(language: str, domain: str) -> Path:
    return LOCALE / language / "LC_MESSAGES" / f"{domain}.po"


def source_files(domain: str) -> list[Path]:
    found = (path for pattern in SOURCES[domain] for path in ROOT.glob(pattern))
    return sorted(
        (path for path in found if "migrations" not in path.relative_to(ROOT).parts), key=Path.as_posix
    )


def extract(domain: str) -> list[polib.POEntry]:
    """The marked strings. Unlike `makemessages`, this writes nothing into the source tree."""
    with tempfile.TemporaryDirectory() as folder:
        names = []
        for path in source_files(domain):
            text = path.read_text(encoding="utf-8")
            names.append(path.relative_to(ROOT).as_posix())
            copy = Path(folder, names[-1])
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_text(
                templatize(text, origin=names[-1]) if path.suffix == ".html" else text, encoding="utf-8"
            )
        command = [
            "xgettext",
            f"--language={'JavaScript' if domain == 'djangojs' else 'Python'}",
            *(f"--keyword={keyword}" for keyword in KEYWORDS),
            "--from-code=UTF-8",
            "--add-comments=Translators",
            "--add-location=file",
            "--files-from=-",
            "--output=-",
        ]
        template = subprocess.run(
            command, cwd=folder, input="\n".join(names), stdout=subprocess.PIPE, encoding="utf-8", check=True
        )
    return list(polib.pofile(template.stdout))


def merged(old: polib.POFile, wanted: list[polib.POEntry], language: str) -> polib.POFile:
    """Exactly the wanted strings, with their old translations. A reworded string starts untranslated."""
    known = {key(entry): entry for entry in old if entry.translated()}
    catalogue = polib.POFile(wrapwidth=0)
    catalogue.metadata = {
        "Project-Id-Version": "sspgame",
        "Language": language,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=UTF-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": old.metadata.get("Plural-Forms", PLURAL_FORMS),
    }
    for entry in wanted:
        before = known.get(key(entry), entry)
        catalogue.append(
            polib.POEntry(
                msgctxt=entry.msgctxt,
                msgid=entry.msgid,
                msgid_plural=entry.msgid_plural,
                msgstr=before.msgstr,
                msgstr_plural=before.msgstr_plural,
                comment=entry.comment,
                tcomment=before.tcomment,
                occurrences=entry.occurrences,
            )
        )
    return catalogue


def update(language: str, domain: str, wanted: list[polib.POEntry]) -> list[polib.POEntry]:
    """Write one catalogue and its compiled form, and return its untranslated entries."""
    path = catalogue_path(language, domain)
    catalogue = merged(polib.pofile(str(path)) if path.exists() else polib.POFile(), wanted, language)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(str(catalogue), encoding="utf-8", newline="\n")
    path.with_suffix(".mo").write_bytes(catalogue.to_binary())
    return catalogue.untranslated_entries()


def main() -> int:
    argparse.ArgumentParser(description=__doc__).parse_args()
    if not shutil.which("xgettext"):
        sys.exit("xgettext is not on the PATH. Install GNU gettext.")
    missing = 0
    for domain in SOURCES:
        wanted = extract(domain)
        for language in languages():
            untranslated = update(language, domain, wanted)
            missing += len(untranslated)
            print(f"{language}/{domain}: {len(wanted)} strings, {len(untranslated)} untranslated")
            for entry in untranslated:
                print(f"  {entry.occurrences[0][0]}: {entry.msgid!a}")
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
