// Files as editors and spreadsheets save them.

#include "base/text.h"
#include "formats/containers/decode_text.h"
#include "formats/containers/input.h"
#include "formats/read_table.h"
#include "formats/read_text.h"
#include "reading.h"
#include "saved_forms.h"

#include <locale>
#include <sstream>

namespace plant_diffusion::reading
{
namespace
{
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

TEST(SavedFiles, AHeaderReordersTheColumnsOfSwc)
{
  for (const std::string mark : {"", "# "})
    EXPECT_EQ(
        shape(skeleton_from(mark + "id parent z y x radius type\n1 -1 0 0 0 1 0\n2 1 9 0 0 1 0\n",
                            {}, "plant.swc")),
        (std::multiset<std::string>{"root > 0 0 0 r 1", "0 0 0 > 0 0 9 r 1"}));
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
