#include "core/link/job_queue.h"

#include <QMap>

namespace rackpanel {
namespace {

/// An upper bound for an answered exchange, and for the pause after one that needs no answer.
constexpr Duration longestExchange = 70ms;

} // namespace

void JobQueue::insert(std::unique_ptr<Job> job)
{
    const auto place =
        std::ranges::upper_bound(m_jobs, job->m_terms.priority, {},
                                 [](const auto &queued) { return queued->m_terms.priority; });
    m_jobs.insert(place, std::move(job));
}

std::unique_ptr<Job> JobQueue::takeEnded()
{
    const auto place =
        std::ranges::find_if(m_jobs, [](const auto &job) { return job->m_outcome.has_value(); });
    if (place == m_jobs.end())
        return nullptr;
    std::unique_ptr<Job> job = std::move(*place);
    m_jobs.erase(place);
    return job;
}

Job *JobQueue::inFlight(int machine) const
{
    const auto place = std::ranges::find_if(m_jobs, [machine](const auto &job) {
        return job->m_inFlight && job->m_terms.machine == machine;
    });
    return place == m_jobs.end() ? nullptr : place->get();
}

JobQueue::Choice JobQueue::choose(Duration now, Duration gap) const
{
    ChannelSet busyMachines;
    bool exclusiveInFlight = false;
    for (const auto &job : m_jobs) {
        if (job->m_inFlight) {
            busyMachines.insert(job->m_terms.machine);
            exclusiveInFlight |= job->m_terms.exclusive;
        }
    }
    Choice choice;
    // Per machine, the channels of waiting commands. Later commands for them must wait too.
    QMap<int, ChannelSet> spokenFor;
    // Machines whose started job is held. A read that passed it would only be held too.
    ChannelSet heldMachines;
    bool offIsNear = false;
    for (const auto &job : m_jobs) {
        const Job::Terms &terms = job->m_terms;
        const bool isOff = terms.priority == Priority::Off;
        const Duration due = job->m_started ? job->m_heldUntil : job->notBefore();
        if (due > now)
            choice.reviewAt = std::min(choice.reviewAt, due);
        if (job->m_started && due > now) {
            heldMachines.insert(terms.machine);
            continue;
        }
        if (isOff && due > now) {
            offIsNear |= due - now < longestExchange + gap;
            continue;
        }
        if (offIsNear && !isOff)
            break;
        const bool isBehind = job->isCommand() && !job->m_started
                              && !(spokenFor.value(terms.machine) & terms.concerns).isEmpty();
        if (due > now || isBehind) {
            spokenFor[terms.machine] = spokenFor[terms.machine] | terms.concerns;
            continue;
        }
        if (terms.exclusive && exclusiveInFlight)
            busyMachines.insert(terms.machine);
        if (!busyMachines.contains(terms.machine)
            && (job->isCommand() || !heldMachines.contains(terms.machine))) {
            choice.job = job.get();
            break;
        }
    }
    // A command that was delayed must not interrupt one that has started meanwhile.
    if (const Job *next = choice.job;
        next && !next->m_started && next->m_terms.priority == Priority::Command) {
        for (const auto &job : m_jobs) {
            if (job->m_started && job->isCommand() && job->m_heldUntil <= now
                && job->m_terms.machine == next->m_terms.machine)
                choice.job = job.get();
        }
    }
    return choice;
}

void JobQueue::start(Job &job) const
{
    for (const auto &other : m_jobs) {
        if (other->m_terms.machine == job.m_terms.machine && !other->hasActed())
            other->m_started = false;
    }
    job.m_started = true;
    job.start();
}

} // namespace rackpanel
