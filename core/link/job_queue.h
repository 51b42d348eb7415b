#pragma once

#include "core/link/job.h"

#include <vector>

namespace rackpanel {

/// A line's jobs, and which of them is next.
class JobQueue
{
public:
    struct Choice
    {
        /// Null if none may go now.
        Job *job = nullptr;
        /// When the choice may be different, if time alone can change it.
        Duration reviewAt = Duration::max();
    };

    auto begin() const { return m_jobs.begin(); }
    auto end() const { return m_jobs.end(); }
    bool isEmpty() const { return m_jobs.empty(); }

    void insert(std::unique_ptr<Job> job);
    /// Null if none has ended.
    std::unique_ptr<Job> takeEnded();
    Job *inFlight(int machine) const;
    /// `gap` is the pause that follows every exchange.
    Choice choose(Duration now, Duration gap) const;
    /// Other jobs for the same machine are restarted later, unless they have acted.
    void start(Job &job) const;

private:
    std::vector<std::unique_ptr<Job>> m_jobs; ///< by priority, then by age
};

} // namespace rackpanel
