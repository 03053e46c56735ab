// Files as editors and spreadsheets save them.

#include "base/text.h"
#include "formats/containers/decode_text.h"
#include "formats/containers/input.h"
#include "formats/read_table.h"
#include "formats/read_text.h"
#include "reading.h"

#include <locale>
#include <sstream>

namespace plant_diffusion::reading
{
namespace
{
std::string utf16(const std::string &latin1, bool big_endian)
{
  std::string bytes;
  for (const char c : latin1)
    bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

std::vector<std::string> encodings(const std::string &text)
{
  const std::string crlf = replaced(text, "\n", "\r\n");
  return {"\xEF\xBB\xBF" + text,           crlf,
          replaced(text, "\n", "\r"),      replaced(text, "\n", "\n\n"),
          text.substr(0, text.size() - 1), "\xFF\xFE" + utf16(crlf, false),
          "\xFE\xFF" + utf16(text, true),  utf16(text, false)};
}

/// The forms of a table that has commas between its cells and none within them.
std::vector<std::string> dialects(const std::string &csv)
{
  const std::string semicolons = replaced(csv, ",", ";"), tabs = replaced(csv, ",", "\t");
  const std::string quoted =
      '"' + replaced(replaced(csv.substr(0, csv.size() - 1), ",", "\",\""), "\n", "\"\n\"") + '"';
  return {semicolons,
          replaced(semicolons, ".", ","),
          tabs,
          replaced(tabs, ".", ","),
          quoted,
          replaced(quoted, ".", ","),
          to_lower(csv),
          "sep=;\n" + semicolons,
          "Ma\xEFs, plot 7\n\n" + csv,
          "Scan of plant 7;;;\n;;;\n" + replaced(semicolons, "\n", ";\n;;;\n")};
}

TEST(SavedFiles, EncodingsDoNotChangeASkeleton)
{
  int n_texts = 0;
  for (const std::string &path : samples("skeletons"))
    if (const std::string text = read_bytes(path);
        text.find('\0') == std::string::npos && text.find("<AppendedData") == std::string::npos)
    {
      ++n_texts;
      const auto expected = shape(skeleton_from(text, without_radii()));
      for (const std::string &saved : encodings(text))
        EXPECT_EQ(shape(skeleton_from(saved, without_radii())), expected) << path;
    }
  EXPECT_GE(n_texts, 19);
}

TEST(SavedFiles, DialectsDoNotChangeATable)
{
  const auto text = [](const std::string &name) { return read_text(sample("skeletons/" + name)); };
  for (const std::string &csv :
       {text("table.archi.csv"), text("table.simpleforest.csv"), text("tomatowur.output.csv"),
        text("tomatowur.truth.csv"), replaced(text("treeqsm.14_columns.txt"), " ", ","),
        replaced(text("swc.swc").substr(text("swc.swc").find('1')), " ", ",")})
    for (const std::string &saved : dialects(csv))
      EXPECT_EQ(shape(skeleton_from(saved, without_radii())),
                shape(skeleton_from(csv, without_radii())))
          << saved;
}

TEST(SavedFiles, NeitherChangesACloud)
{
  const std::vector<Vector3> points = {{1.5, -2, 3}, {4, 5.25, 6}};
  for (const char *csv : {"1.5,-2,3\n4,5.25,6\n", "Z,label,X (m),Y\n3,a,1.5,-2\n6,b,4,5.25\n"})
    for (const std::string &dialect : dialects(csv))
      for (const std::string &saved : encodings(dialect + '\n'))
        EXPECT_EQ(cloud_from(saved), points) << saved;
  for (const char *text : {"1,5 -2 3\n4 5,25 6\n", "2\n 1.5\t\t-2\t3 \n+4\t5.25e0\t6 # last\n",
                           "1.5\xC2\xA0\xE2\x88\x92"
                           "2 3\n4 5.25 6\n",
                           "# i z y x\n0 3 -2 1.5\n1 6 5.25 4\n"})
    EXPECT_EQ(cloud_from(text), points) << text;
}

TEST(SavedFiles, AHeaderReordersTheColumnsOfSwc)
{
  for (const std::string mark : {"", "# "})
    EXPECT_EQ(
        shape(skeleton_from(mark + "id parent z y x radius type\n1 -1 0 0 0 1 0\n2 1 9 0 0 1 0\n",
                            {}, "plant.swc")),
        (std::multiset<std::string>{"root > 0 0 0 r 1", "0 0 0 > 0 0 9 r 1"}));
}

TEST(SavedFiles, WhatIsAmbiguousIsRefusedWithItsCause)
{
  for (const auto &[text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"1,5,2,5,3,5\n4,5,2,5,3,5\n", "1: error: the commas may separate"},
           {"1.5;2;3\n1,234;2;3\n",
            "2: error: x is \"1,234\", but earlier numbers have a decimal point"},
           {"1;2;3\n1.234,5;2;3\n", "2: error: x is \"1.234,5\", which is not a number"},
           {"1 0.5 0 0\n2 0.5 0 1\n3 0.5 0 2\n", "1: error: the first column may be x"},
           {"x,y,z,x\n1,2,3,4\n", "1: error: two columns are named \"x\""},
           {"red,y,z\n1,2,3\n", "1: error: the header names only two"},
           {"x,y,z\n1,2,3\n#REF!,2,3\n", "3: error: x is \"#REF!\""}})
    EXPECT_TRUE(refuses([&text = text] { cloud_from(text); }, cause)) << text;
}

TEST(SavedFiles, TheLocaleDoesNotMatter)
{
  struct German : std::numpunct<char>
  {
    char do_decimal_point() const override { return ','; }
    char do_thousands_sep() const override { return '.'; }
    std::string do_grouping() const override { return "\3"; }
  };
  const std::locale before = std::locale::global(std::locale(std::locale(), new German));
  std::ostringstream out;
  write_swc(out, skeleton_from("1000 0 0 0 0 0.5 -1\n2 0 0 0 1234.5 0.5 1000\n").skeleton);
  std::locale::global(before);
  EXPECT_NE(out.str().find("\n2 0 0 0 1234.5 0.5 1000\n"), std::string::npos) << out.str();
}

TEST(Text, CodePagesBecomeUtf8)
{
  const std::string expected = "ma\xC3\xAFs \xE2\x82\xAC\n";
  EXPECT_EQ(decode_text("ma\xEFs \x80\r\n", "file"), expected);
  EXPECT_EQ(decode_text(expected, "file"), expected);
  EXPECT_EQ(
      decode_text("\xFF\xFE" + utf16("ma\xEFs ", false) + "\xAC\x20" + utf16("\n", false), "file"),
      expected);
}

TEST(Text, ATableKeepsItsWordsAndLines)
{
  const ScratchFile file("My cases;;\r\nname;Skeleton/File;Scale\r\n;;\r\n"
                         "\"a;\"\"b\"\"\r\nc\";my plant.swc;0,5\r\nlast\r\n");
  const Table table = read_table(file.path);
  using Cells = std::vector<std::string>;
  EXPECT_EQ(table.header.cells, (Cells{"name", "Skeleton/File", "Scale"}));
  ASSERT_EQ(table.rows.size(), 2);
  EXPECT_EQ(table.rows[0].cells, (Cells{"a;\"b\"\nc", "my plant.swc", "0,5"}));
  EXPECT_EQ(table.rows[1].cells, (Cells{"last", "", ""}));
  EXPECT_EQ(table.rows[1].line, 6);
}
} // namespace
} // namespace plant_diffusion::reading
