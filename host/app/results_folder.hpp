#pragma once

#include <filesystem>

#include "host/fem/solve/outcome.hpp"
#include "host/io/output_folder.hpp"
#include "host/report/frames/frame_times.hpp"
#include "host/report/pictures.hpp"

namespace jakago {

/// The run of a further section or situation is a command of its own.
inline constexpr const char* further_command = "further-run";

inline constexpr const char* checkpoint_name = "checkpoint.bin";
inline constexpr const char* refined_folder_name = "refined";

/// What a run has written so far, which a resumed run must know.
struct Written {
    std::vector<std::string> frames;
    std::vector<FrameTime> times;  ///< of the frames; checkpoints before format 3 have none
    std::optional<report::Picture> mechanism;
    std::optional<report::Picture> animation;  ///< of the last dynamic stage
    std::size_t animated_stage = 0;

    void transfer(Archive& archive) {
        archive("frames", frames)("mechanism", mechanism);
        archive.added("times", times).added("animation", animation).added("animated_stage", animated_stage);
    }
};

/// Where a run's results go. Each file appears whole or not at all, and `summary.json` comes last.
///
/// Where the model is cut, every rank has one and makes every call. Only the one that `leads` writes what is
/// not a share, and only that one removes anything.
class ResultsFolder {
public:
    /// It throws as `OutputFolder` does. An earlier run's files stay until the first of this run's is ready.
    ResultsFolder(std::filesystem::path path, const Scene& scene, const char* command, bool leads);

    /// Moves an earlier run that has a checkpoint out of the way, and returns where it went.
    std::optional<std::filesystem::path> set_unfinished_run_aside();
    std::vector<std::string> remarks() const {
        return ledger_ ? ledger_->remarks() : std::vector<std::string>();
    }

    void add_checkpoint(const Scene& scene, const Model& model, const std::function<void(Archive&)>& write);
    /// A resumed run carries on with the files that are there.
    void transfer(Archive& archive);

    void add_frame(const Snapshot& snapshot, double time);
    void add_moment(const Snapshot& snapshot, double time);
    void add_mechanism(const Snapshot& snapshot);
    /// The checkpoint goes, unless the run stopped short of its verdict.
    void finish(const Scene& scene, const Model& model, const Outcome& outcome);

private:
    OutputFolder* ledger() { return ledger_ ? &*ledger_ : nullptr; }
    void remove_earlier_run(std::string_view kept);
    void write_tables(const Scene& scene, const Model& model, const Outcome& outcome);

    std::filesystem::path path_;
    std::optional<OutputFolder> ledger_;  ///< if it leads
    Written written_;
    bool cleared_ = false;
};

}  // namespace jakago
