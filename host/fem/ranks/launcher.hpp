// What the environment says of how this process was started.
#pragma once

#include <string>

namespace jakago {

struct Launch {
    bool has_other_ranks = false;  ///< or may have, where the launcher gives no count
    bool can_meet = false;         ///< whether the launcher offers a way for the processes to find each other
    long count = 0;                ///< of the processes, at least
};

/// It knows Open MPI's mpirun, PMI, PMIx and Slurm's srun. With JAKAGO_MPI=off the process is alone.
Launch find_launch();

/// For a process that was started as one of several, and cannot join the others.
std::string advice_for(const Launch& launch);

}  // namespace jakago
