#include "folder.h"

#include "base/atomic_file.h"
#include "base/escape.h"
#include <plant_diffusion/base/error.h>

#include <sys/resource.h>

#include <csignal>

namespace plant_diffusion
{
namespace
{
namespace fs = std::filesystem;

class AtomicFiles : public InFolder
{
protected:
  long n_files() const { return std::distance(fs::directory_iterator(folder), {}); }

  const fs::path path = folder / "result.txt";
};

TEST_F(AtomicFiles, AppearOnlyWhenCommitted)
{
  write_file(path, "earlier");
  const std::string large(1 << 20, 'x');
  AtomicFile file(path);
  for (const std::string &part : {std::string("start"), large, std::string("end")})
    file.write(part);
  EXPECT_EQ(content(path), "earlier");
  file.commit();
  EXPECT_EQ(content(path), "start" + large + "end");
  EXPECT_EQ(n_files(), 1);
}

TEST_F(AtomicFiles, TwoWritersDoNotMix)
{
  AtomicFile first(path), second(path);
  first.write_at(0, "the first");
  second.write_at(0, "second");
  first.commit();
  EXPECT_EQ(content(path), "the first");
  second.commit();
  EXPECT_EQ(content(path), "second");
}

TEST_F(AtomicFiles, AFailedWriteLeavesTheEarlierResult)
{
  write_file(path, "earlier");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{1000, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  std::string remedy;
  try
  {
    write_file(path, std::string(2000, 'x'));
  }
  catch (const InputError &error)
  {
    remedy = error.remedy;
  }
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_NE(remedy.find("limit on a file's size"), std::string::npos);
  EXPECT_EQ(content(path), "earlier");
  EXPECT_EQ(n_files(), 1);
}

TEST_F(AtomicFiles, BadPlacesAreInputErrors)
{
  write_file(path, "a file, not a folder");
  EXPECT_THROW(create_output_folder(path), InputError);
  EXPECT_THROW(create_output_folder(path / "below"), InputError);
  EXPECT_THROW(write_file(folder / "missing" / "file", ""), InputError);
  create_output_folder(folder / "taken");
  EXPECT_THROW(write_file(folder / "taken", ""), InputError);
  EXPECT_EQ(n_files(), 2);
}

TEST_F(AtomicFiles, AKilledRunLeavesNoResultAndDoesNotHinderTheNext)
{
  EXPECT_EXIT((AtomicFile(path), std::raise(SIGKILL)), testing::KilledBySignal(SIGKILL), "");
  EXPECT_FALSE(fs::exists(path));
  write_file(path, "next");
  EXPECT_EQ(content(path), "next");
}

TEST(Escape, CsvHasNoFormulas)
{
  EXPECT_EQ(csv_field("=1+1"), "'=1+1");
  EXPECT_EQ(csv_field(" @SUM(A1)"), "' @SUM(A1)");
  EXPECT_EQ(csv_field("-x+2"), "'-x+2");
  EXPECT_EQ(csv_field("-1.5e-3"), "-1.5e-3");
  EXPECT_EQ(csv_field("a,\"b\""), "\"a,\"\"b\"\"\"");
  EXPECT_EQ(csv_field("a;=b"), "\"a;=b\"");
  EXPECT_EQ(csv_field(""), "");
}

TEST(Escape, MarkupStaysText)
{
  EXPECT_EQ(xml_text("<a b='c'>&\"\x01"), "&#60;a b=&#39;c&#39;&#62;&#38;&#34; ");
  EXPECT_EQ(json_string("</script>\"\\\n"), R"("\u003c/script>\"\\\n")");
  EXPECT_EQ(single_line("a\r\n*NODE"), "a  *NODE");
  EXPECT_EQ(url_path("a:b/c d#?.html"), "a%3Ab/c%20d%23%3F.html");
  EXPECT_EQ(url_path("//a"), "%2F/a");
}

TEST(Escape, OnlyBrokenUtf8IsReplaced)
{
  EXPECT_EQ(xml_text("ma\u00efs"), "ma\u00efs");
  EXPECT_EQ(xml_text("ma\xefs"), "ma\ufffds");
  EXPECT_EQ(json_string("ma\xefs"), "\"ma\ufffds\"");
}

TEST(Escape, NumbersReadBack)
{
  for (const double value : {0.1, 1.0 / 3, -5000000.123456789, 2.2250738585072014e-308})
    EXPECT_EQ(std::stod(exact_number(value)), value);
  EXPECT_EQ(rounded_number(1.0 / 3, 3), "0.333");
}
} // namespace
} // namespace plant_diffusion
