#include "study/runner.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <fstream>
#include <sstream>

#include "study/journal.hpp"

namespace study {
namespace {

namespace fs = std::filesystem;

class StudyRunner : public testing::Test {
 protected:
  void TearDown() override { fs::remove_all(root_); }

  Request request(const std::string& folder, int runs, int jobs = 1) const {
    Request made;
    made.cells = {{Planner::drgbt, Mode::safe, Generator::fast, Setting::planar, 100},
                  {Planner::orrt, Mode::regular, Generator::fast, Setting::small_obstacles, 100}};
    made.runs = runs;
    made.jobs = jobs;
    made.folder = root_ / folder;
    made.build = "test";
    return made;
  }

  Summary run(const Request& asked) { return run_study(asked, progress_); }

  std::string text_of(const std::string& file) const {
    std::ostringstream text;
    text << std::ifstream(root_ / file).rdbuf();
    return text.str();
  }

  std::string failure_of(const Request& asked) {
    try {
      run(asked);
    } catch (const std::runtime_error& error) {
      return error.what();
    }
    return "";
  }

  const fs::path root_ = fs::temp_directory_path() / ("cfs45-study-test-" + std::to_string(getpid()));
  std::ostringstream progress_;
};

TEST_F(StudyRunner, ThreadsInterruptionsAndExtensionsChangeNoResult) {
  EXPECT_EQ(run(request("whole", 4)).resumed, 0);
  const std::string whole = text_of("whole/results.csv");
  EXPECT_NE(whole.find("\ndrgbt,safe,cfs45-fast,planar,100,forward,4,"), std::string::npos) << whole;

  run(request("broken", 2, 3));
  const fs::path journal = root_ / "broken/runs.csv";
  fs::resize_file(journal, fs::file_size(journal) - 3);
  EXPECT_EQ(run(request("broken", 4, 3)).resumed, 3);
  EXPECT_EQ(text_of("broken/results.csv"), whole);
  EXPECT_EQ(text_of("broken/example.csv"), text_of("whole/example.csv"));

  const std::string all_runs = text_of("broken/runs.csv");
  EXPECT_EQ(run(request("broken", 1)).runs, 1);
  EXPECT_EQ(text_of("broken/runs.csv"), all_runs);
}

TEST_F(StudyRunner, ATimeLimitEndsOnAWholeRound) {
  Request asked = request("short", 1000, 2);
  asked.minutes = 1e-12;
  EXPECT_EQ(run(asked).runs, 1);
}

TEST_F(StudyRunner, AnotherBuildsRunsAreSetAside) {
  Request asked = request("builds", 1);
  run(asked);
  const std::string earlier = text_of("builds/runs.csv");
  asked.build = "other";
  EXPECT_EQ(run(asked).resumed, 0);
  EXPECT_EQ(text_of("builds/runs.1.csv"), earlier);
}

TEST_F(StudyRunner, NamesADamagedLineAndAFolderInUse) {
  const Request asked = request("bad", 1);
  {
    const Journal other_study(asked.folder, asked.build);
    EXPECT_NE(failure_of(asked).find("another study"), std::string::npos);
  }
  const std::string heading = text_of("bad/runs.csv");
  const std::string cell = asked.cells[0].csv();
  for (const std::string& line :
       {std::string("nonsense"), cell + ",-1,reached,1,1,1,1,1,1,0,0,,", cell + ",0,reached,nan,1,1,1,1,1,0,0,,",
        cell + ",0,reached,1,1,1,1,1,1,0,0,999:1,"}) {
    std::ofstream(root_ / "bad/runs.csv") << heading << line << '\n';
    EXPECT_NE(failure_of(asked).find("runs.csv:3:"), std::string::npos) << line;
  }
}

TEST_F(StudyRunner, ReportsAContactWhileMovingInSafeMode) {
  const Request asked = request("unsafe", 1);
  Record record{asked.cells[0].csv(), 0, {}};
  record.outcome.measures.ending = Ending::type1;
  Journal(asked.folder, asked.build).append(record);
  EXPECT_EQ(run(asked).unsafe, std::vector<std::string>{record.cell + ", seed 0"});
}

}  // namespace
}  // namespace study
