"""Every link of the manual leads somewhere, and the README leads to every page."""

import re
import tempfile
import unittest
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
README = REPOSITORY / "README.md"
PAGES = sorted(REPOSITORY.glob("docs/**/*.md"))


def prose_of(page):
    """The text without its blocks of code."""
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.MULTILINE | re.DOTALL)


def links_of(page):
    """The targets of the links and pictures, except those on the web."""
    return re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose_of(page))


def anchors_of(page):
    """The headings as links name them: in lower case, with hyphens and no other punctuation."""
    headings = re.findall(r"^#+ (.*)", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    broken = []
    for link in links_of(page):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        if not target.exists() or (anchor and anchor not in anchors_of(target)):
            broken.append(link)
    return broken


class Links(unittest.TestCase):
    def test_a_missing_file_or_heading_is_found(self):
        with tempfile.TemporaryDirectory() as folder:
            page = Path(folder, "page.md")
            page.write_text("# A `.mat` file\n```sh\n# comment\n```\n"
                            "[a](#a-mat-file) [b](page.md#comment) ![c](lost.png) [d](page.md)\n")
            self.assertEqual(broken_links(page), ["page.md#comment", "lost.png"])

    def test_each_link_leads_to_a_file_and_its_heading(self):
        for page in [README, *PAGES]:
            with self.subTest(str(page.relative_to(REPOSITORY))):
                self.assertEqual(broken_links(page), [])

    def test_each_page_has_its_title_and_whole_tables(self):
        for page in [README, *PAGES]:
            with self.subTest(str(page.relative_to(REPOSITORY))):
                self.assertRegex(page.read_text(), r"\A# \S")
                self.assertEqual(re.findall(r"^\|.*[^|\n]$", prose_of(page), re.MULTILINE), [])

    def test_the_readme_leads_to_every_page(self):
        linked = {REPOSITORY / link for link in links_of(README)}
        self.assertGreater(len(PAGES), 0)
        self.assertEqual([page for page in PAGES if page not in linked], [])

    def test_the_pages_that_code_names_exist(self):
        folders = ["cmake", "include", "parameters", "scripts", "source", "tests"]
        for file in (f for folder in folders for f in (REPOSITORY / folder).rglob("*")):
            if file.is_file() and not file.is_relative_to(REPOSITORY / "parameters/output"):
                for page in re.findall(rb"\bdocs/[\w/]+\.md", file.read_bytes()):
                    with self.subTest(str(file.relative_to(REPOSITORY)), page=page):
                        self.assertTrue((REPOSITORY / page.decode()).exists())


if __name__ == "__main__":
    unittest.main()
