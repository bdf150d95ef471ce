#pragma once

#include <filesystem>

#include "host/results/frame_times.hpp"
#include "host/results/report/picture.hpp"
#include "host/solve/solve.hpp"

namespace jakago {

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
    /// Creates the folder, and throws at once if it cannot be written to. An earlier run's files stay until
    /// the first of this run's is ready.
    ResultsFolder(std::filesystem::path path, bool leads);

    void add_checkpoint(const Scene& scene, const Model& model, const std::function<void(Archive&)>& write);
    /// A resumed run carries on with the files that are there.
    void transfer(Archive& archive);

    void add_frame(const Snapshot& snapshot, double time);
    void add_moment(const Snapshot& snapshot, double time);
    void add_mechanism(const Snapshot& snapshot);
    /// The checkpoint goes, unless the run stopped short of its verdict.
    void finish(const Scene& scene, const Model& model, const Outcome& outcome) const;

private:
    void remove_earlier_run(std::string_view kept);
    void write_tables(const Scene& scene, const Model& model, const Outcome& outcome) const;

    std::filesystem::path path_;
    Written written_;
    bool leads_, cleared_ = false;
};

/// Creates a folder for output. Throws `std::runtime_error` if it cannot be written to.
void prepare_folder(const std::filesystem::path& path);

}  // namespace jakago
