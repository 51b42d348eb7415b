#pragma once

#include "core/base/clock.h"
#include "core/link/outcome.h"
#include "core/protocol/channel_set.h"

#include <QByteArray>

#include <optional>

namespace rackpanel {

enum class Priority {
    Off, ///< switches relays off; goes first, even in the middle of another command
    Command,
    Check, ///< a command may be waiting for the answer
    Read,  ///< someone is waiting for the answer
    Poll,  ///< may use at most half of the line's time
};

enum class Match {
    No,
    Yes,
    /// It serves as the answer but may have been an event, so the device may still be busy.
    Perhaps,
    /// It looks like an event, and may be old. Accepted only if a retry brings nothing better.
    Fallback,
};

/// One frame out, and whatever answers it.
struct Exchange
{
    QByteArray frame;
    /// Sees each frame from the machine until one completes the answer.
    std::function<Match(QByteArrayView)> match;
    int replyFrames = 1;
    /// More than one only for what is safe to repeat.
    int attempts = 1;
    /// How long the line stays silent afterwards, unless the answer was beyond doubt.
    Duration quiet{};
    /// The device may well say nothing, so wait for `quiet` instead of the time-out.
    bool answerOptional = false;
    /// Wait no longer than this for the answer, even if the line's time-out is longer.
    Duration longestWait = Duration::max();
    /// The frame can switch or store something. Such a frame is said to act.
    bool acts = false;
    /// Added to the line's time-out.
    Duration extraWait{};
    /// The answer will not say what it answers. If it is late, it can pass for a later one.
    bool isAnonymous = false;
    /// The frame is held back while such a late answer may still come.
    bool waitsForStrays = false;
    /// For another protocol's query: its speed, and who gets the bytes that come back.
    std::optional<int> baud;
    std::function<void(const QByteArray &)> overhear;
};

/// One exchange of frames with one machine. A command finishes before that machine's next one
/// starts, except for Priority::Off and while it waits for strays. A job that is interrupted before
/// it has acted is restarted.
class Job
{
public:
    struct Terms
    {
        int machine = 1;
        /// Tells apart the devices that share a machine.
        const void *owner = nullptr;
        Priority priority = Priority::Command;
        /// The outputs or relays affected. Commands that share any of them keep their order.
        ChannelSet concerns = ChannelSet::upTo(ChannelSet::largest);
        /// Never in flight together with another such job, even for another machine.
        bool exclusive = false;
        Done done;
    };

    Job() = default;
    virtual ~Job() = default;
    Q_DISABLE_COPY_MOVE(Job)

protected:
    using Then = std::function<void(bool answered)>;

    /// Runs when the job's turn comes. Like every continuation, it must send() or finish().
    virtual void start() = 0;
    /// The earliest start. For Priority::Off, the line is kept free at that moment.
    virtual Duration notBefore() const { return Duration::min(); }
    /// Called before start(), and right before each frame that acts, retries included. It may
    /// finish() the job or, once the job has started, send() something else instead.
    virtual void recheck() {}

    bool hasStarted() const { return m_started; }
    bool hasActed() const { return m_lastAct > 0; }
    /// When the last frame that acts was sent.
    Duration actedAt() const { return m_actedAt; }
    void send(Exchange exchange, Then then)
    {
        m_exchange = std::move(exchange);
        m_then = std::move(then);
        m_attempt = 0;
        m_echoes = 0;
        m_hasLastResort = false;
    }
    void finish(const Outcome &outcome = {}) { m_outcome = outcome; }

private:
    friend class JobQueue;
    friend class Line;

    bool isCommand() const { return m_terms.priority <= Priority::Command; }

    Terms m_terms;
    Exchange m_exchange;
    Then m_then;
    std::optional<Outcome> m_outcome;
    bool m_started = false;
    bool m_inFlight = false;
    bool m_needsRecheck = false;
    bool m_hasLastResort = false;
    int m_echoes = 0;
    int m_attempt = 0;
    /// Frame numbers, counted as in LineHealth::sent.
    qint64 m_firstAttempt = 0;
    qint64 m_lastAct = 0;
    /// For a job that has started, the earliest moment for its next frame.
    Duration m_heldUntil = Duration::min();
    Duration m_sentAt{};
    Duration m_actedAt{};
    Duration m_holdsLineUntil{};
    Duration m_deadline{};
};

} // namespace rackpanel
