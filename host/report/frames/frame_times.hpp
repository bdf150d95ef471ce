// When each frame of a run is shown.
#pragma once

#include "host/fem/model/model.hpp"

namespace jakago {

/// The run's clock at a frame of a dynamic stage. A static stage takes no time, and its frame has none.
using FrameTime = std::optional<double>;

/// They rise from frame to frame, as ParaView needs. With no dynamic stage they are 1, 2, 3 and so on.
/// Otherwise a dynamic frame has its real time. The last static frame before them all is at 0, and the other
/// static frames stand a moment apart.
std::vector<double> time_steps(const std::vector<FrameTime>& frames);

/// Of the first frames of a run, were those of each dynamic stage evenly spaced.
std::vector<FrameTime> planned_frame_times(const Model& model, std::size_t count);

}  // namespace jakago
