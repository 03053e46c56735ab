"""The build refuses what it should: forbidden includes, unsupported libraries and doubled names."""

import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

CMAKE = os.environ["CMAKE"]
HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parents[1]


def run(*command):
    """The exit status, and the output on one line, since CMake wraps its messages."""
    done = subprocess.run(list(map(str, command)), text=True, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    return done.returncode, " ".join(done.stdout.split())


def found_by_our_build(variable):
    cache = Path(os.environ["PLANT_DIFFUSION"]).with_name("CMakeCache.txt").read_text()
    return re.search(rf"^{re.escape(variable)}:\w+=(.*)", cache, re.MULTILINE)[1]


class InACopy(unittest.TestCase):
    """Each class configures one copy of the sources, again and again."""

    @classmethod
    def setUpClass(cls):
        temporary = tempfile.TemporaryDirectory()
        cls.addClassCleanup(temporary.cleanup)
        cls.folder = Path(temporary.name)
        cls.copy, cls.build = cls.folder / "copy", cls.folder / "build"
        for name in "cmake", "include", "source", "scripts", "tests":
            shutil.copytree(REPOSITORY / name, cls.copy / name)
        shutil.copy(REPOSITORY / "CMakeLists.txt", cls.copy)

    def configure(self, *options):
        prefixes = os.environ["PREFIX_PATH"].replace(":", ";")
        return run(CMAKE, "-S", self.copy, "-B", self.build, f"-DCMAKE_PREFIX_PATH={prefixes}",
                   "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON", *options)

    def command_for(self, source):
        commands = json.loads((self.build / "compile_commands.json").read_text())
        return next(entry["command"] for entry in commands if entry["file"].endswith(source))

    def assert_passes(self, result):
        self.assertEqual(result[0], 0, result[1])

    def assert_fails(self, result, message):
        self.assertNotEqual(result[0], 0, result[1])
        self.assertRegex(result[1], message)


class Layers(InACopy):
    def setUp(self):
        self.assert_passes(self.configure(
            "-DPLANT_DIFFUSION_MESHER_ONLY=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_deal.II=ON",
            "-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON", "-DCMAKE_DISABLE_FIND_PACKAGE_HDF5=ON"))

    def build_with(self, file, header, target):
        path = self.copy / file
        path.parent.mkdir(exist_ok=True)
        path.write_text(f"#include {header}\n")
        try:
            return run(CMAKE, "--build", self.build, "--target", target)
        finally:
            path.unlink()

    def test_an_earlier_stage_may_be_included(self):
        self.assert_passes(self.build_with("source/mesh/new.cc", "<plant_diffusion/base/error.h>",
                                           "includes_mesh"))

    def test_a_forbidden_include_fails_the_build(self):
        (self.copy / "source/base/private.h").touch()
        for file, header, reason in (
                ("source/base/new.cc", "<plant_diffusion/mesh/quality.h>", "not come after mesh"),
                ("source/base/deep/new.h", '"app/new.h"', "not come after app"),
                ("source/base/new.h", '"../mesh/new.h"', "named by its path"),
                ("source/base/new.cc", "<deal.II/base/point.h>", "without deal.II and MPI"),
                ("source/base/new.cc", "<mpi.h>", "without deal.II and MPI"),
                ("include/plant_diffusion/base/new.h", '"base/private.h"', "only installed")):
            with self.subTest(file=file, header=header):
                self.assert_fails(self.build_with(file, header, "stage_base"),
                                  f"{file} includes {header[1:-1]}, but .*{reason}")


class Versions(InACopy):
    def configure_with(self, package, version=None, change=""):
        """With the package that is here, under another version or with other variables."""
        real = Path(found_by_our_build(f"{package}_DIR"))
        mock = Path(tempfile.mkdtemp(dir=self.folder))
        (mock / f"{package}Config.cmake").write_text(
            f'include("{real}/{package}Config.cmake")\n{change}\n')
        (mock / f"{package}ConfigVersion.cmake").write_text(
            f"set(PACKAGE_VERSION {version})" if version
            else f'include("{real}/{package}ConfigVersion.cmake")')
        others = [f"-D{name}_DIR={found_by_our_build(name + '_DIR')}"
                  for name in ("deal.II", "Eigen3")]
        return self.configure(*others, f"-D{package}_DIR={mock}")

    def test_an_old_version_is_named(self):
        self.assert_fails(self.configure_with("deal.II", "9.3.3"),
                          r"deal.II 9.4 or later; 9.3.3 in \S+ is too old")
        self.assert_fails(self.configure_with("Eigen3", "3.2.10"), "3.2.10 in .* is too old")

    def test_only_an_unknown_version_gets_a_warning(self):
        for version, is_known in ("5.0.1", True), ("6.0.0", False):
            result = self.configure_with("Eigen3", version)
            self.assert_passes(result)
            self.assertEqual(f"Eigen3 {version} is newer than" not in result[1], is_known)

    def test_a_trilinos_without_epetra_is_named(self):
        result = self.configure_with("deal.II", change="set(DEAL_II_TRILINOS_VERSION 17.0)")
        self.assert_fails(result, "Epetra, Amesos and ML; .* has Trilinos 17.0")

    def test_the_standard_follows_deal_ii(self):
        self.assert_passes(self.configure_with(
            "deal.II", change='string(APPEND DEAL_II_CXX_FLAGS " -std=c++20")'))
        self.assertIn("-std=c++20", self.command_for("source/main.cc"))

    def test_a_bundled_muparser_is_the_only_one(self):
        without_library = """
            list(FILTER DEAL_II_LIBRARIES_RELEASE EXCLUDE REGEX muparser)
            if(TARGET dealii::dealii_release)
              set_target_properties(dealii::dealii_release PROPERTIES INTERFACE_LINK_LIBRARIES m)
            endif()"""
        self.assert_fails(self.configure_with("deal.II", change=without_library),
                          "-DMUPARSER_BUNDLED_HEADERS=")
        (self.folder / "muParser.h").touch()
        self.assert_passes(self.configure_with(
            "deal.II", change=f"{without_library}\nset(MUPARSER_BUNDLED_HEADERS {self.folder})"))
        for links in self.build.glob("build.ninja"), self.build.rglob("link.txt"):
            for file in links:
                self.assertNotIn("libmuparser", file.read_text())


class Sanitize(InACopy):
    """Small programs, compiled with the very flags of a Sanitize build."""

    def setUp(self):
        self.assert_passes(self.configure("-DPLANT_DIFFUSION_MESHER_ONLY=ON",
                                          "-DCMAKE_BUILD_TYPE=Sanitize"))
        words = shlex.split(self.command_for("source/base/error.cc"))
        self.compiler = words[:words.index("-o")]

    def compile(self, name, text, *options):
        (self.folder / f"{name}.cc").write_text(text)
        self.assert_passes(run(*self.compiler, *options, self.folder / f"{name}.cc", "-o",
                               self.folder / name))
        return self.folder / name

    def test_a_finding_ends_the_program(self):
        for body, message in (("int *p = new int[n]; delete[] p; return *p;", "use-after-free"),
                              ("volatile int k = 2147483647; k = k + n; return 0;", "overflow")):
            self.assert_fails(run(self.compile("faulty", f"int main(int n, char **) {{ {body} }}")),
                              message)

    def test_a_name_for_two_types_is_caught(self):
        if "-ffat-lto-objects" not in self.compiler:
            self.skipTest("only GCC compares the types")
        text = "struct Draft {{ {} size; }}; double {}(Draft draft) {{ return draft.size; }}".format
        first = self.compile("first.o", text("int", "first"), "-c")
        check = HERE / "one_definition_rule"
        self.assert_passes(run(check, first, self.compile("same.o", text("int", "same"), "-c")))
        self.assert_fails(run(check, first, self.compile("other.o", text("double", "other"), "-c")),
                          "Draft.* violates the C.. One Definition Rule")
        self.assert_fails(run(check, self.compile("plain.o", "", "-c", "-fno-lto")), "not compiled")


if __name__ == "__main__":
    unittest.main()
